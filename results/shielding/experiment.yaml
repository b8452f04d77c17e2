name: Shielded training against shielding only at deployment
systems: 2H5S
agents:
  - {name: dqn, steps: 300000, label: masked in training}
  - {name: dqn, steps: 300000, label: replaced in training, training_shield: replace-idle}
  - {name: dqn, steps: 300000, label: masked at deployment only, training_shield: none, placement: mask}
  - name: dqn
    steps: 300000
    label: "masked at deployment only, hard penalty 120"
    training_shield: none
    placement: mask
    hard_penalty: 120
  - {name: dqn, steps: 300000, label: never shielded, shields: none}
  - density
seeds: 1..5
ticks: 100000
curve_ticks: 3000
save_agents: false
