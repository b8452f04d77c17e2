package org.safesched.training.internal.experiment;

import java.util.List;
import org.safesched.agents.Settings;
import org.safesched.env.internal.Names;
import org.safesched.shields.ShieldFactory;

/**
 * An agent with one choice of settings, to be run on some systems, shields and seeds.
 *
 * @param place what to put in front of an error about it
 * @param agent a name, the absolute path of a saved agent, or the label of a supplied one
 * @param ticks of evaluation; 0 for the agent's own default
 * @param systems names
 */
record Entrant(
    String place,
    String agent,
    Kind kind,
    String label,
    Settings settings,
    long ticks,
    long learnTicks,
    List<String> systems,
    List<ShieldFactory> shields,
    List<Long> seeds) {

  /** The setting that names another entrant's label, or the folder of a saved agent. */
  static final String GUIDE = "guide";

  /** Returns the other settings of an agent that may name files to learn or take advice from. */
  static List<String> sources(String agent) {
    return Names.canonical(agent).equals("mcts") ? List.of("prior", "value") : List.of("from");
  }

  /** Where the agent comes from. */
  enum Kind {
    NAMED,
    /** Named, and the scheduler that the system runs today. */
    CURRENT,
    SAVED,
    /** An object of the program that runs the experiment. */
    SUPPLIED
  }

  String guide() {
    return settings.asMap().getOrDefault(GUIDE, "").toString();
  }
}
