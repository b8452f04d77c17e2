name: "Table 1: DQN at the paper's settings, with a miss charged at its deadline"
systems: [2H5S, 3H6S, simple, 1H2S, 1H3S, 2H1S, 4S, 5S, 10S, 2H10S, 4H12S]
agents:
  - name: dqn
    preset: paper
    reward: deadline
    shields: [none, mgs, edf]
    systems: [2H5S, 3H6S, simple, 1H2S, 1H3S, 2H1S, 2H10S, 4H12S]
  # With no hard task, every shield allows everything.
  - {name: dqn, preset: paper, reward: deadline, shields: none, systems: [4S, 5S, 10S]}
seeds: 1..3
ticks: 50000
curve_ticks: 0
optimum: false
save_agents: false
