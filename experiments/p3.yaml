# The P³ paper has no bench experiment, and a plan step takes no power budget. This is the nearest
# run: it tries the levels that TCA gives to four sites that share a budget.
#   safecharge allocate config/budget-bench.yaml --algorithm tca   prints these levels
#   safecharge compare config/budget-bench.yaml                    sets TCA and its baselines beside ours
version: 1
name: p3
bench: ../config/p3-bench.yaml
steps:
  - ambient
  - sample
  - refit
  - apply: {levels: {c1: 0.5, c2: 1, c3: 1}}
  - measure
  - sweep: {grid: [9, 9]}
  - judge
