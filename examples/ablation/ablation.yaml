name: Rewards, observations and shield placements
systems: 1H2S
agents:
  - name: dqn
    reward: [arrival, deadline, early]
    observation: [nn, compact, one-hot]
    training_shield: [mask, replace-idle, none]
    steps: 20000
    width: 16
    environments: 16
    batch: 32
    engine: java
  - density
seeds: 1..3
evaluation: exact
ticks: 10000
curve_ticks: 2000
