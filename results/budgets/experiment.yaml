name: The DQN against MCTS, by budget
systems: 2H5S
agents:
  - {name: dqn, steps: [100000, 300000, 1000000, 4000000]}
  - {name: mcts, nodes: [20, 100, 500], ticks: 2000}
  - {name: mcts, label: advised mcts, guide: dqn steps=4000000, nodes: [20, 100, 500], ticks: 30000}
  - urgent-density
seeds: 1..3
curve_ticks: 0
