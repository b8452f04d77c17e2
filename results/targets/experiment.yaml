name: Kinds of target compared
systems: 2H5S
agents:
  - {name: dqn, label: the default}
  - {name: dqn, label: not dueling, dueling: false}
  - {name: dqn, label: double, double_q: true}
  - {name: dqn, label: 3 steps, return_steps: 3}
  - {name: dqn, label: average reward, discount: 1, centring: td}
seeds: 1..5
curve_ticks: 10000
save_agents: false
