name: "Table 1: DQN at the paper's settings, with a miss charged at the next arrival or at its deadline"
systems: [2H5S, 3H6S, simple, 1H2S, 1H3S, 2H1S, 4S, 5S, 10S, 2H10S, 4H12S]
agents:
  # For so small a network, plain Java is the quicker engine.
  - &dqn
    name: dqn
    preset: paper
    engine: java
    shields: [none, mgs, edf]
    systems: [2H5S, 3H6S, simple, 1H2S, 1H3S, 2H1S, 2H10S, 4H12S]
  # With no hard task, every shield allows everything.
  - {<<: *dqn, shields: none, systems: [4S, 5S, 10S]}
rewards: [arrival, deadline]
seeds: 1..3
ticks: 50000
curve_ticks: 0
optimum: false
save_agents: false
