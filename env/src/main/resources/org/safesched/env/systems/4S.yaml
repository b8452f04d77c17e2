version: 1
name: "4S"
description: "A stand-in with the shape and order of size of the unpublished 4S of 'Safe Learning for Near-Optimal Scheduling' (Busatto-Gaston et al., QEST 2021). Results on it do not compare with the paper's."
stand_in: true
tasks:
  - {name: soft1, kind: soft, computation: {2: 0.8, 3: 0.2}, deadline: 3, interarrival: {4: 0.3, 6: 0.7}, cost: 2, first_arrival: 2}
  - {name: soft2, kind: soft, computation: 1, deadline: 1, interarrival: {4: 0.4, 5: 0.6}, cost: 4, first_arrival: 1}
  - {name: soft3, kind: soft, computation: {2: 0.1, 3: 0.9}, deadline: 6, interarrival: 7, cost: 11, first_arrival: 2}
  - {name: soft4, kind: soft, computation: {1: 0.8, 2: 0.2}, deadline: 3, interarrival: 5, cost: 6, first_arrival: 2}
