# Every key of format version 1.
version: 1
name: A sample
description: It is kept as it is.
systems:
  - simple
  - {generate: {hard: 1, soft: 2, soft_utilisation: 0.9}, seeds: 4}
agents:
  - density
  - {name: dqn, label: small, width: 8, steps: [100, 200], systems: simple, shields: mgs, seeds: 7}
  - {name: tables, steps: 1000, learn_ticks: 500}
  - {name: search, guide: tables, ticks: 50}
shields: [mgs, edf]
seeds: 1..2
ticks: 1000
observations: [nn, compact]
rewards: deadline
curve_ticks: 100
optimum: 2
save_agents: false
