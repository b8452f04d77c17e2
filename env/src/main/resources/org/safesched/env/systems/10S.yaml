version: 1
name: "10S"
description: "A stand-in with the shape and order of size of the unpublished 10S of 'Safe Learning for Near-Optimal Scheduling' (Busatto-Gaston et al., QEST 2021). Results on it do not compare with the paper's."
stand_in: true
tasks:
  - {name: soft1, kind: soft, computation: {1: 0.1, 3: 0.9}, deadline: 16, interarrival: {19: 0.6, 21: 0.4}, cost: 10, first_arrival: 2}
  - {name: soft2, kind: soft, computation: {1: 0.6, 3: 0.4}, deadline: 21, interarrival: {22: 0.7, 23: 0.3}, cost: 10}
  - {name: soft3, kind: soft, computation: {2: 0.7, 3: 0.3}, deadline: 18, interarrival: {20: 0.4, 22: 0.6}, cost: 2}
  - {name: soft4, kind: soft, computation: {1: 0.6, 2: 0.4}, deadline: 11, interarrival: {12: 0.5, 13: 0.5}, cost: 7, first_arrival: 1}
  - {name: soft5, kind: soft, computation: 1, deadline: 14, interarrival: {17: 0.9, 18: 0.1}, cost: 10, first_arrival: 1}
  - {name: soft6, kind: soft, computation: {2: 0.1, 3: 0.9}, deadline: 18, interarrival: {20: 0.7, 21: 0.3}, cost: 7, first_arrival: 2}
  - {name: soft7, kind: soft, computation: 1, deadline: 14, interarrival: {17: 0.3, 18: 0.7}, cost: 12}
  - {name: soft8, kind: soft, computation: 2, deadline: 19, interarrival: {21: 0.8, 22: 0.2}, cost: 3, first_arrival: 1}
  - {name: soft9, kind: soft, computation: {1: 0.9, 2: 0.1}, deadline: 12, interarrival: 14, cost: 8}
  - {name: soft10, kind: soft, computation: {1: 0.6, 3: 0.4}, deadline: 20, interarrival: {21: 0.5, 23: 0.5}, cost: 2, first_arrival: 1}
