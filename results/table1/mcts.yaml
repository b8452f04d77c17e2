name: "Table 1: MCTS at the paper's settings"
systems: [2H5S, 3H6S, simple, 1H2S, 1H3S, 2H1S, 4S, 5S, 10S, 2H10S, 4H12S]
agents:
  - {name: mcts, systems: [2H5S, 3H6S, simple, 1H2S, 1H3S, 2H1S, 2H10S, 4H12S]}
  # With no hard task, every shield allows everything.
  - {name: mcts, systems: [4S, 5S, 10S], shields: none}
shields: [none, mgs, edf]
ticks: 3000
optimum: false
