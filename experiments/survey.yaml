# Measures the room where the limit binds, then plans on what was measured.
version: 1
name: survey
bench: ../config/survey-bench.yaml
steps:
  - ambient
  - survey: {spots: 60, x: [-0.4, 2.8], y: [-0.4, 2.8]}   # x and y bound where the meter is sent.
  - plan: {problem: adjustable}
  - apply
  - measure
  - sweep: {grid: [5, 5]}
  - judge
