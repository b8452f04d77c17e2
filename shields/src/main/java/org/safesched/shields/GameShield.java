package org.safesched.shields;

import org.safesched.env.ActionFilter;
import org.safesched.env.ActionMask;
import org.safesched.env.State;
import org.safesched.shields.internal.CriticalGame;
import org.safesched.shields.internal.DemandRule;

/** MGS for a system that the demand rule does not admit. Its copies share what the game finds. */
final class GameShield implements ActionFilter {
  private final CriticalGame game;

  GameShield(CriticalGame game) {
    this.game = game;
  }

  @Override
  public void allowed(State state, ActionMask out) {
    out.setToAvailable(state);
    if (state.held()) {
      return;
    }
    synchronized (game) {
      CriticalGame.Position position = game.at(state);
      if (position == null) {
        EarliestAllowed.whenLost(state, out);
        return;
      }
      for (int action = out.next(0); action >= 0; action = out.next(action + 1)) {
        if (!position.allows(action, (int) DemandRule.hold(state, action))) {
          out.remove(action);
        }
      }
    }
  }

  @Override
  public int safeFor(State state, int action) {
    if (state.held() || (action < state.size() && !state.structure().task(action).preemptive())) {
      return Integer.MAX_VALUE;
    }
    int hold = (int) DemandRule.hold(state, action);
    if (hold > 1) {
      return hold;
    }
    synchronized (game) {
      CriticalGame.Position position = game.at(state);
      return position == null ? 1 : position.safeFor(action);
    }
  }

  @Override
  public ActionFilter copy() {
    return this;
  }
}
