version: 1
name: "1H2S"
description: "A stand-in with the shape and order of size of the unpublished 1H2S of 'Safe Learning for Near-Optimal Scheduling' (Busatto-Gaston et al., QEST 2021). Results on it do not compare with the paper's."
stand_in: true
tasks:
  - {name: hard1, kind: hard, computation: {1: 0.5, 2: 0.5}, deadline: 5, interarrival: {6: 0.8, 8: 0.2}, first_arrival: 1}
  - {name: soft1, kind: soft, computation: {1: 0.6, 3: 0.4}, deadline: 3, interarrival: {4: 0.7, 6: 0.3}, cost: 3, first_arrival: 1}
  - {name: soft2, kind: soft, computation: {1: 0.6, 3: 0.4}, deadline: 6, interarrival: {6: 0.1, 8: 0.9}, cost: 2, first_arrival: 1}
