package org.safesched.shields;

import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import org.safesched.env.ActionFilter;
import org.safesched.env.Feature;
import org.safesched.env.RefusedException;
import org.safesched.env.Structure;
import org.safesched.env.TaskStructure;
import org.safesched.env.internal.Names;
import org.safesched.shields.internal.GameVerdict;
import org.safesched.shields.internal.SupplyRule;

/**
 * The built-in shields. A shield forbids the actions after which a hard deadline could be missed,
 * whichever agent chooses. Give a constant to an evaluator or to an agent's context, or {@linkplain
 * #create create} the shield for an environment:
 *
 * <pre>{@code
 * TaskSystem system = TaskSystems.load("2H5S");
 * ActionFilter shield = ShieldKind.MGS.create(system.structure());
 * Environment environment = Environment.builder(system).shield(shield).build();
 * System.out.println(environment.actionMask().count() + " actions are safe");
 * }</pre>
 */
public enum ShieldKind implements ShieldFactory {
  /**
   * The most general safe scheduler: exactly the actions after which no hard miss can be forced.
   * With a guarantee, a switch time or overheads it may withhold a few more.
   */
  MGS,
  /**
   * The pending hard jobs with the earliest deadline, and anything that MGS allows when none is
   * pending. A job whose miss would break a guarantee counts as hard.
   */
  EDF,
  /** No protection: each pending job, and idling. */
  NONE;

  /** Returns the shield named {@code mgs}, {@code edf} or {@code none}. */
  public static ShieldKind named(String name) {
    for (ShieldKind kind : values()) {
      if (kind.toString().equals(Names.canonical(name))) {
        return kind;
      }
    }
    throw Names.unknown("shield", name, Arrays.stream(values()).map(Object::toString).toList());
  }

  /**
   * Returns this shield for a system.
   *
   * @throws RefusedException if it is to protect hard tasks that are not proven schedulable
   */
  @Override
  public ActionFilter create(Structure structure) {
    if (this == NONE || structure.tasks().stream().noneMatch(TaskStructure::critical)) {
      return ActionFilter.NONE;
    }
    Feature.require("shield " + this, handledFeatures(), structure);
    Schedulability schedulability = Schedulability.of(structure);
    if (schedulability.verdict() != Schedulability.Verdict.SCHEDULABLE) {
      throw new RefusedException(schedulability.explanation());
    }
    if (structure.basic()) {
      return CachedShield.ifSmall(
          structure, this == MGS ? new MgsShield(structure) : new EdfShield(structure));
    }
    if (structure.hasOverheads()) {
      ActionFilter shield = new SupplyShield(structure, SupplyRule.of(structure));
      return this == MGS ? shield : new EarliestAllowed(shield);
    }
    GameVerdict game = schedulability.game();
    ActionFilter shield =
        game == null ? new DemandShield(structure) : new GameShield(game.shield());
    return this == MGS ? shield : new EarliestAllowed(shield);
  }

  @Override
  public Set<Feature> handledFeatures() {
    return this == NONE ? Set.of(Feature.values()) : Feature.VERSION_3;
  }

  /** Returns the name that commands and files use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
