name: Kinds of target compared
systems: 2H5S
agents:
  - &dqn {name: dqn, steps: 1000000, label: the default}
  - {<<: *dqn, label: not dueling, dueling: false}
  - {<<: *dqn, label: double, double_q: true}
  - {<<: *dqn, label: 3 steps, return_steps: 3}
  - {<<: *dqn, label: average reward, discount: 1, centring: td}
seeds: 1..5
ticks: 300000
curve_ticks: 3000
save_agents: false
