version: 1
name: "4H12S"
description: "A stand-in with the shape and order of size of the unpublished 4H12S of 'Safe Learning for Near-Optimal Scheduling' (Busatto-Gaston et al., QEST 2021). Results on it do not compare with the paper's."
stand_in: true
tasks:
  - {name: hard1, kind: hard, computation: {1: 0.8, 3: 0.2}, deadline: 13, interarrival: {15: 0.4, 16: 0.6}, first_arrival: 1}
  - {name: hard2, kind: hard, computation: 4, deadline: 13, interarrival: {15: 0.4, 16: 0.6}, first_arrival: 2}
  - {name: hard3, kind: hard, computation: {2: 0.9, 3: 0.1}, deadline: 11, interarrival: {14: 0.6, 15: 0.4}, first_arrival: 2}
  - {name: hard4, kind: hard, computation: 1, deadline: 19, interarrival: {20: 0.6, 22: 0.4}}
  - {name: soft1, kind: soft, computation: {1: 0.9, 3: 0.1}, deadline: 18, interarrival: {20: 0.6, 21: 0.4}, cost: 8, first_arrival: 1}
  - {name: soft2, kind: soft, computation: {1: 0.8, 2: 0.2}, deadline: 21, interarrival: 22, cost: 12, first_arrival: 1}
  - {name: soft3, kind: soft, computation: {2: 0.2, 3: 0.8}, deadline: 14, interarrival: 15, cost: 2}
  - {name: soft4, kind: soft, computation: 2, deadline: 23, interarrival: {23: 0.8, 25: 0.2}, cost: 2, first_arrival: 2}
  - {name: soft5, kind: soft, computation: {1: 0.8, 3: 0.2}, deadline: 21, interarrival: {22: 0.3, 24: 0.7}, cost: 11, first_arrival: 2}
  - {name: soft6, kind: soft, computation: {1: 0.6, 4: 0.4}, deadline: 20, interarrival: {21: 0.5, 23: 0.5}, cost: 5, first_arrival: 1}
  - {name: soft7, kind: soft, computation: {2: 0.5, 3: 0.5}, deadline: 19, interarrival: 20, cost: 8, first_arrival: 1}
  - {name: soft8, kind: soft, computation: {1: 0.7, 2: 0.3}, deadline: 19, interarrival: 22, cost: 5}
  - {name: soft9, kind: soft, computation: {2: 0.9, 3: 0.1}, deadline: 15, interarrival: {17: 0.6, 18: 0.4}, cost: 4, first_arrival: 2}
  - {name: soft10, kind: soft, computation: 4, deadline: 17, interarrival: {20: 0.7, 21: 0.3}, cost: 6}
  - {name: soft11, kind: soft, computation: {1: 0.5, 3: 0.5}, deadline: 13, interarrival: {13: 0.8, 15: 0.2}, cost: 6, first_arrival: 1}
  - {name: soft12, kind: soft, computation: {1: 0.7, 4: 0.3}, deadline: 20, interarrival: 20, cost: 12, first_arrival: 1}
