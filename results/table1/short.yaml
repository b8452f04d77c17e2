name: "Table 1: one fixed scheduler, evaluated for 600 ticks, 500 times"
systems: [2H5S, 3H6S]
agents: density
seeds: 1..500
ticks: 600
optimum: false
