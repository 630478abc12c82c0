version: 1
name: gantry-hold
bench: bench.yaml
steps:
  - plan: onoff
  - apply
  - sweep: {grid: [2, 1], x: [0.7, 1.4], y: [0, 0], peaks: false, heights: [1, 1.3]}
  - judge
  - hold: {for: 10s, every: 1s, replan: 20%}
