# Keeps the best on/off plan on for a working day, and plans again when a node is moved or blocked.
version: 1
name: hold
bench: ../config/survey-bench.yaml
steps:
  - ambient
  - survey: {spots: 60, x: [-0.4, 2.8], y: [-0.4, 2.8]}
  - plan: {problem: onoff}
  - apply
  - measure
  - sweep: {grid: [5, 5]}
  - judge
  - hold: {for: 8h, replan: 20%}   # Logs each node's power and energy once a minute.
