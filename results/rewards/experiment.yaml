name: Reward shapes compared
systems: 2H5S
agents:
  - {name: dqn, steps: 300000, batch: 512, target_interval: 50, shaping: [0, 1]}
  - density
  - urgent-density
rewards: [arrival, deadline, early]
seeds: 1..5
ticks: 100000
curve_ticks: 3000
save_agents: false
