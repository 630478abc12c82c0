# A survey, an on/off plan and a sweep at three heights, with nobody in the room.
version: 1
name: gantry
bench: ../config/gantry-bench.yaml
steps:
  - ambient
  - survey: {spots: 60, x: [-0.4, 2.8], y: [-0.4, 2.8]}
  - plan: {problem: onoff}
  - apply
  - measure
  - sweep: {grid: [5, 5], x: [0.4, 2.0], y: [0.4, 2.0], heights: [1.1, 1.5, 1.7]}
  - judge
