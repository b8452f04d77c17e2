package org.safesched.shields.internal;

import org.safesched.env.Structure;

/** The game from event to event alone, even for a system that another game would serve. */
public record EventGame(CriticalGame game, boolean won, boolean exact) {
  public static EventGame of(Structure structure) {
    CriticalGame game = new GameVerdict(structure).game(EventRules.NO_GRAIN);
    return new EventGame(game, game.play(false) && !game.cut(), game.exact());
  }
}
