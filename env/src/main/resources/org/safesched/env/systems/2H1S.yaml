version: 1
name: "2H1S"
description: "A stand-in with the shape and order of size of the unpublished 2H1S of 'Safe Learning for Near-Optimal Scheduling' (Busatto-Gaston et al., QEST 2021). Results on it do not compare with the paper's."
stand_in: true
tasks:
  - {name: hard1, kind: hard, computation: 1, deadline: 6, interarrival: {6: 0.9, 8: 0.1}, first_arrival: 1}
  - {name: hard2, kind: hard, computation: 1, deadline: 4, interarrival: {7: 0.2, 8: 0.8}, first_arrival: 2}
  - {name: soft1, kind: soft, computation: 3, deadline: 3, interarrival: {5: 0.3, 7: 0.7}, cost: 7, first_arrival: 1}
