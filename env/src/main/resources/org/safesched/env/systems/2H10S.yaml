version: 1
name: "2H10S"
description: "A stand-in with the shape and order of size of the unpublished 2H10S of 'Safe Learning for Near-Optimal Scheduling' (Busatto-Gaston et al., QEST 2021). Results on it do not compare with the paper's."
stand_in: true
tasks:
  - {name: hard1, kind: hard, computation: 1, deadline: 16, interarrival: {18: 0.2, 19: 0.8}}
  - {name: hard2, kind: hard, computation: {2: 0.4, 4: 0.6}, deadline: 12, interarrival: {15: 0.1, 17: 0.9}, first_arrival: 2}
  - {name: soft1, kind: soft, computation: {1: 0.9, 4: 0.1}, deadline: 18, interarrival: {19: 0.6, 20: 0.4}, cost: 11, first_arrival: 1}
  - {name: soft2, kind: soft, computation: {1: 0.6, 3: 0.4}, deadline: 12, interarrival: {15: 0.2, 17: 0.8}, cost: 12, first_arrival: 2}
  - {name: soft3, kind: soft, computation: 2, deadline: 18, interarrival: {20: 0.4, 22: 0.6}, cost: 6, first_arrival: 2}
  - {name: soft4, kind: soft, computation: {1: 0.6, 3: 0.4}, deadline: 21, interarrival: {22: 0.4, 23: 0.6}, cost: 3, first_arrival: 1}
  - {name: soft5, kind: soft, computation: {1: 0.7, 2: 0.3}, deadline: 19, interarrival: 20, cost: 11, first_arrival: 2}
  - {name: soft6, kind: soft, computation: {2: 0.5, 3: 0.5}, deadline: 20, interarrival: {22: 0.6, 23: 0.4}, cost: 5}
  - {name: soft7, kind: soft, computation: {3: 0.5, 4: 0.5}, deadline: 19, interarrival: {22: 0.2, 23: 0.8}, cost: 8}
  - {name: soft8, kind: soft, computation: {1: 0.6, 2: 0.4}, deadline: 19, interarrival: 19, cost: 10, first_arrival: 1}
  - {name: soft9, kind: soft, computation: 1, deadline: 22, interarrival: {22: 0.5, 23: 0.5}, cost: 6, first_arrival: 1}
  - {name: soft10, kind: soft, computation: 1, deadline: 18, interarrival: {19: 0.8, 21: 0.2}, cost: 2, first_arrival: 2}
