name: "The README's table: the strongest fixed rule, and the embedded agent"
systems: [2H5S, 3H6S, systems/drone.yaml, systems/engine.yaml]
agents: [urgent-density, embedded]
curve_ticks: 0
optimum: false
save_agents: false
