version: 3
name: sample
tick: 10us
decision_time: 2
interrupts:
  - {name: pwm, computation: 0.4, interarrival: 5}
  - {name: uart, computation: {0.1: 0.75, 0.25: 0.25}, interarrival: {100: 0.5, 250.5: 0.5}, burst: 16}
tasks:
  - {name: control, kind: hard, computation: 35, deadline: 100, interarrival: 100, critical_section: 2}
  - {name: fault, kind: soft, computation: 10, deadline: 200, interarrival: {200: 0.1, 10000: 0.9}, cost: 3, sporadic: true}
