version: 1
name: "2H5S"
description: "The system 2H5S in Table 1 of 'Safe Learning for Near-Optimal Scheduling' (Busatto-Gaston et al., QEST 2021), with its authors' parameters."
tasks:
  - {name: hard1, kind: hard, computation: {1: 0.2, 2: 0.8}, deadline: 7, interarrival: {8: 0.4, 9: 0.6}}
  - {name: hard2, kind: hard, computation: 2, deadline: 8, interarrival: {9: 0.2, 10: 0.8}, first_arrival: 1}
  - {name: soft1, kind: soft, computation: {2: 0.7, 3: 0.3}, deadline: 3, interarrival: 5, cost: 3}
  - {name: soft2, kind: soft, computation: {1: 0.3, 3: 0.7}, deadline: 6, interarrival: {7: 0.8, 8: 0.2}, cost: 5, first_arrival: 2}
  - {name: soft3, kind: soft, computation: 3, deadline: 6, interarrival: {7: 0.3, 8: 0.7}, cost: 6}
  - {name: soft4, kind: soft, computation: 2, deadline: 6, interarrival: {8: 0.1, 9: 0.9}, cost: 7, first_arrival: 1}
  - {name: soft5, kind: soft, computation: {2: 0.8, 4: 0.2}, deadline: 8, interarrival: 9, cost: 12, first_arrival: 1}
