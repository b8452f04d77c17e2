version: 2
name: flight
description: >-
  An invented flight controller on a CPU of about 16 MIPS, with more work than it has time for.
  Priorities follow the costs.
tick: 50us
preemptive: false
switch_time: 350 us # covers deciding under density or embedded; the controller's own loop needs under 50 us
scheduler: first-fit
tasks:
  - {name: attitude, kind: hard, computation: {1.6 ms: 0.8, 2 ms: 0.2}, deadline: 6 ms, interarrival: 10 ms, priority: 1}
  - {name: radio, kind: hard, computation: {0.4 ms: 0.9, 0.7 ms: 0.1}, deadline: 12 ms, interarrival: {20 ms: 0.7, 22 ms: 0.3}, priority: 2}
  - {name: failsafe, kind: hard, computation: 0.5 ms, deadline: 50 ms, interarrival: 100 ms, priority: 3}
  - {name: estimator, kind: soft, computation: {2.5 ms: 0.8, 4.5 ms: 0.2}, deadline: 20 ms, interarrival: 20 ms, cost: 20, priority: 4}
  - {name: navigation, kind: soft, computation: {2 ms: 0.7, 4 ms: 0.3}, deadline: 40 ms, interarrival: 40 ms, cost: 15, priority: 5}
  - {name: gps, kind: soft, computation: {1 ms: 0.8, 4 ms: 0.2}, deadline: 20 ms, interarrival: {20 ms: 0.5, 25 ms: 0.5}, cost: 8, priority: 6}
  - {name: flow, kind: soft, computation: {3 ms: 0.6, 5 ms: 0.4}, deadline: 25 ms, interarrival: 25 ms, cost: 6, priority: 7}
  - {name: barometer, kind: soft, computation: {0.8 ms: 0.9, 1.5 ms: 0.1}, deadline: 20 ms, interarrival: 20 ms, cost: 5, priority: 8}
  - {name: compass, kind: soft, computation: {0.9 ms: 0.9, 1.8 ms: 0.1}, deadline: 20 ms, interarrival: 20 ms, cost: 4, priority: 9}
  - {name: telemetry, kind: soft, computation: {1.5 ms: 0.7, 4 ms: 0.3}, deadline: 20 ms, interarrival: 20 ms, cost: 3, priority: 10}
  - {name: logging, kind: soft, computation: {1 ms: 0.9, 5 ms: 0.1}, deadline: 10 ms, interarrival: 10 ms, cost: 2, priority: 11}
  - {name: display, kind: soft, computation: {4 ms: 0.5, 6 ms: 0.5}, deadline: 40 ms, interarrival: 40 ms, cost: 1, priority: 12}
