# The fair-charging paper's bench experiment, with its two algorithms and AFC (equal) beside ours.
version: 1
name: compare-fair
bench: ../config/eight-chargers.yaml
limits: [105, 115, 125]
algorithms: [default, area-division, primal-dual, equal]
steps:
  - ambient
  - sample
  - refit
  - plan: {problem: fair}
  - apply
  - measure
  - sweep: {grid: [9, 9]}
  - judge
