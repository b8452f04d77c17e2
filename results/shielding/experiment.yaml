name: Shielded training against shielding only at deployment
systems: 2H5S
agents:
  - &dqn {name: dqn, steps: 300000, batch: 512, target_interval: 50, label: masked in training}
  - {<<: *dqn, label: replaced in training, training_shield: replace-idle}
  - &late {<<: *dqn, label: masked at deployment only, training_shield: none, placement: mask}
  - {<<: *late, label: "masked at deployment only, hard penalty 120", hard_penalty: 120}
  - {<<: *dqn, label: never shielded, shields: none}
  - density
  - urgent-density
seeds: 1..5
ticks: 100000
curve_ticks: 3000
save_agents: false
