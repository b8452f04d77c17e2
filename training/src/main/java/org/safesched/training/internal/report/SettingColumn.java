package org.safesched.training.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.safesched.training.internal.experiment.Plan;
import org.safesched.training.internal.experiment.Trial;

/**
 * A column for one setting of one agent. Two agents may mean different things by one name, as a
 * network's width is not that of the solver's interval, so no column serves two.
 */
record SettingColumn(String name, String agent, String key) {
  /**
   * Returns a column under its own name for each setting that the user gave, which belongs to the
   * first agent that it was given to. Where several agents have it, each also gets {@code
   * agent.setting}.
   */
  static List<SettingColumn> of(Plan plan) {
    List<SettingColumn> columns = new ArrayList<>();
    for (String key : plan.givenSettings()) {
      List<String> agents =
          plan.trials().stream()
              .filter(trial -> trial.settings().containsKey(key))
              .map(Trial::agent)
              .distinct()
              .toList();
      String owner =
          agents.stream()
              .min(Comparator.comparing(agent -> !plan.givenTo(agent).contains(key)))
              .orElse("");
      columns.add(new SettingColumn(key, owner, key));
      if (agents.size() > 1) {
        agents.forEach(agent -> columns.add(new SettingColumn(agent + "." + key, agent, key)));
      }
    }
    return columns;
  }

  Object valueOf(Trial trial) {
    return trial.agent().equals(agent) ? trial.settings().getOrDefault(key, "") : "";
  }
}
