name: "Table 1: MCTS at the paper's settings"
systems: [2H5S, 3H6S, simple, 1H2S, 1H3S, 2H1S, 4S, 5S, 10S, 2H10S, 4H12S]
agents:
  - {name: mcts, systems: [2H5S, 3H6S], ticks: 3000}
  - {name: mcts, systems: [simple, 1H2S, 1H3S, 2H1S, 2H10S, 4H12S], ticks: 600}
  # With no hard task, every shield allows everything.
  - {name: mcts, systems: [4S, 5S, 10S], ticks: 600, shields: none}
shields: [none, mgs, edf]
optimum: false
