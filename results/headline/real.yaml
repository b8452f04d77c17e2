name: "The README's table: real time scales"
systems:
  - systems/drone.yaml # examples/tutorial/drone.csv, imported at a tick of 100 us
  - systems/engine.yaml
agents: [edf, density, dasa, generalist, tables]
curve_ticks: 0
save_agents: false
