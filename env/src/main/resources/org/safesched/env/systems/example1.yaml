version: 1
name: example1
description: "Example 1 of 'Safe Learning for Near-Optimal Scheduling' (Busatto-Gaston et al., QEST 2021)."
tasks:
  - {name: hard1, kind: hard, computation: 1, deadline: 2, interarrival: 3}
  - {name: soft1, kind: soft, computation: {1: 0.4, 2: 0.6}, deadline: 2, interarrival: 3, cost: 10}
