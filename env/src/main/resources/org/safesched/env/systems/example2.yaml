version: 1
name: example2
description: "Example 2 of 'Safe Learning for Near-Optimal Scheduling' (Busatto-Gaston et al., QEST 2021). The paper gives no probabilities or cost for it; these are ours."
tasks:
  - {name: hard1, kind: hard, computation: 2, deadline: 2, interarrival: 4}
  - {name: soft1, kind: soft, computation: {1: 0.5, 2: 0.5}, deadline: 2, interarrival: 3, cost: 1}
