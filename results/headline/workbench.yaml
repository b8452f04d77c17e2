name: "The README's table: the DQN, MCTS, the embedded agent and the strongest fixed rule"
systems: [2H5S, 3H6S, systems/drone.yaml, systems/engine.yaml]
agents: [dqn, mcts, embedded, urgent-density]
curve_ticks: 0
optimum: false
save_agents: false
