name: "Table 1: our agents at their defaults, and the optimum or a bound"
systems: [2H5S, 3H6S, simple, 1H2S, 1H3S, 2H1S, 4S, 5S, 10S, 2H10S, 4H12S]
agents: [density, urgent-density, tables]
curve_ticks: 0
save_agents: false
