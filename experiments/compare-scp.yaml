# The SCP paper's bench experiment, with its algorithm and its greedy baseline beside ours.
version: 1
name: compare-scp
bench: ../config/eight-chargers.yaml
limits: [105, 115, 125]
algorithms: [default, scp, greedy]
steps:
  - ambient
  - sample
  - refit
  - plan: {problem: onoff}
  - apply
  - measure
  - sweep: {grid: [9, 9]}
  - judge
