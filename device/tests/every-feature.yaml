version: 2
name: every-feature
description: Every feature of the model, in a system that is small enough to follow by hand.
tick: 100us
switch_time: 1
tasks:
  - {name: control, kind: hard, computation: {1: 0.5, 3: 0.5}, deadline: 10, interarrival: 20}
  - {name: sensor, kind: hard, computation: 2, deadline: 30, interarrival: 40, first_arrival: 100, jitter: {1: 0.5, 3: 0.5}, preemptive: false}
  - {name: video, kind: soft, computation: {4: 0.5, 12: 0.5}, deadline: 40, interarrival: {40: 0.5, 50: 0.5}, cost: 5, guarantee: 1 of 3}
  - {name: log, kind: soft, computation: {2: 0.5, 8: 0.25, 18: 0.25}, deadline: 20, interarrival: 20, cost: 1}
