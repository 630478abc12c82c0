# The SCAPE paper's bench experiment, with its algorithm and its two baselines beside ours.
# The paper also sets SCAPE beside SCP, which solves another problem: run compare-scp.yaml for that.
version: 1
name: compare-scape
bench: ../config/eight-chargers.yaml
limits: [105, 115, 125]
algorithms: [default, scape, set-cover, lightweight]
steps:
  - ambient
  - sample
  - refit
  - plan: {problem: adjustable}
  - apply
  - measure
  - sweep: {grid: [9, 9]}
  - judge
