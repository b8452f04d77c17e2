version: 1
name: simple
description: "A stand-in with the shape and order of size of the unpublished simple of 'Safe Learning for Near-Optimal Scheduling' (Busatto-Gaston et al., QEST 2021). Results on it do not compare with the paper's."
stand_in: true
tasks:
  - {name: hard1, kind: hard, computation: 1, deadline: 2, interarrival: 3}
  - {name: soft1, kind: soft, computation: 1, deadline: 2, interarrival: 3, cost: 6}
  - {name: soft2, kind: soft, computation: 1, deadline: 3, interarrival: 3, cost: 4}
