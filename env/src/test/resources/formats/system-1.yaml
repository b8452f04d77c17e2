version: 1
name: sample
description: "A stored file of format version 1."
stand_in: true
tasks:
  - {name: control, kind: hard, computation: 1, deadline: 2, interarrival: 3}
  - {name: "vidéo", kind: soft, computation: {1: 0.4, 2: 0.6}, deadline: 2, interarrival: 3, cost: 10, first_arrival: 1}
