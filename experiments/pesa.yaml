# The PESA paper's bench experiment: switch on one placement, read the nodes and sweep the room.
# A run cannot move chargers, so it tries one placement only. To set PESA and its baselines beside
# ours under the model, use: safecharge compare config/place-pesa.yaml
version: 1
name: pesa
bench: ../config/pesa-bench.yaml
steps:
  - ambient
  - sample
  - refit
  - plan: {problem: onoff}   # All five, unless the measured model puts them over the limit.
  - apply
  - measure
  - sweep: {grid: [9, 9], x: [0, 3.6], y: [0, 3.6]}
  - judge
