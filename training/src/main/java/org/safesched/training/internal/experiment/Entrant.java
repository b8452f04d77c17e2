package org.safesched.training.internal.experiment;

import java.util.List;
import org.safesched.agents.Settings;
import org.safesched.shields.ShieldKind;

/**
 * An agent with one choice of settings, to be run on some systems, shields and seeds.
 *
 * @param place what to put in front of an error about it
 * @param agent a name, or the absolute path of a saved agent
 * @param ticks of evaluation; 0 for the agent's own default
 * @param systems names
 */
record Entrant(
    String place,
    String agent,
    boolean saved,
    String label,
    Settings settings,
    long ticks,
    long learnTicks,
    List<String> systems,
    List<ShieldKind> shields,
    List<Long> seeds) {

  /** The setting that names another entrant's label, or the folder of a saved agent. */
  static final String GUIDE = "guide";

  String guide() {
    return settings.asMap().getOrDefault(GUIDE, "").toString();
  }
}
