version: 1
name: "5S"
description: "A stand-in with the shape and order of size of the unpublished 5S of 'Safe Learning for Near-Optimal Scheduling' (Busatto-Gaston et al., QEST 2021). Results on it do not compare with the paper's."
stand_in: true
tasks:
  - {name: soft1, kind: soft, computation: 1, deadline: 4, interarrival: {7: 0.9, 8: 0.1}, cost: 12}
  - {name: soft2, kind: soft, computation: {1: 0.8, 2: 0.2}, deadline: 5, interarrival: 5, cost: 11}
  - {name: soft3, kind: soft, computation: {1: 0.7, 2: 0.3}, deadline: 6, interarrival: {7: 0.7, 8: 0.3}, cost: 11, first_arrival: 1}
  - {name: soft4, kind: soft, computation: 1, deadline: 7, interarrival: 8, cost: 2, first_arrival: 1}
  - {name: soft5, kind: soft, computation: 1, deadline: 4, interarrival: 7, cost: 5}
