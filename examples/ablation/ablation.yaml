name: Rewards, observations and shield placements
systems: 1H2S
agents:
  - name: dqn
    reward: [arrival, deadline, early]
    observation: [nn, compact, one-hot]
    training_shield: [mask, replace-idle, replace-random]
    steps: 30000
    width: 32
    environments: 32
    batch: 64
  - density
seeds: 1..3
evaluation: exact
ticks: 10000
curve_ticks: 2000
