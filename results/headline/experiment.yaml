name: "The README's table"
systems:
  - 2H5S
  - 3H6S
  - systems/drone.yaml # examples/tutorial/drone.csv, imported at a tick of 100 us
  - systems/engine.yaml
agents: [edf, density, dasa, likely-dasa, urgent-density, dqn, mcts, generalist, tables, embedded]
curve_ticks: 0
save_agents: false
