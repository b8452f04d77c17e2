version: 1
name: "1H3S"
description: "A stand-in with the shape and order of size of the unpublished 1H3S of 'Safe Learning for Near-Optimal Scheduling' (Busatto-Gaston et al., QEST 2021). Results on it do not compare with the paper's."
stand_in: true
tasks:
  - {name: hard1, kind: hard, computation: {1: 0.9, 2: 0.1}, deadline: 6, interarrival: {6: 0.9, 8: 0.1}, first_arrival: 1}
  - {name: soft1, kind: soft, computation: {2: 0.4, 3: 0.6}, deadline: 4, interarrival: 7, cost: 9}
  - {name: soft2, kind: soft, computation: 1, deadline: 4, interarrival: {6: 0.7, 8: 0.3}, cost: 6, first_arrival: 1}
  - {name: soft3, kind: soft, computation: 2, deadline: 5, interarrival: {6: 0.8, 7: 0.2}, cost: 12, first_arrival: 1}
