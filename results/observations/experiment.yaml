name: Observation shapes compared
systems: 2H5S
agents:
  - {name: dqn, steps: 300000, batch: 512, target_interval: 50}
  - density
  - urgent-density
observations: [nn, nn-ed, nn-dl, nn-lax, nn-as, nn-aslax, one-hot, compact]
seeds: 1..5
ticks: 100000
curve_ticks: 3000
save_agents: false
