name: Learning a model and planning on it, against DQN, at equal ticks of experience
systems: [1H3S, 2H5S]
agents:
  - {name: optimal, learn_ticks: [1000, 10000, 100000], systems: 1H3S}
  # Too large to solve in a moment: tables are trained on simulations of the learnt model.
  - {name: tables, steps: 3000000, learn_ticks: [1000, 10000, 100000], systems: 2H5S}
  # Fewer environments for less experience, so that each DQN gets some hundreds of updates.
  - {name: dqn, label: dqn 1e3, steps: 1000, environments: 1, batch: 128, target_interval: 10}
  - {name: dqn, label: dqn 1e4, steps: 10000, environments: 8, batch: 128, target_interval: 10}
  - {name: dqn, label: dqn 1e5, steps: 100000, environments: 64, batch: 128, target_interval: 10}
seeds: 1..5
ticks: 100000
curve_ticks: 0
save_agents: false
