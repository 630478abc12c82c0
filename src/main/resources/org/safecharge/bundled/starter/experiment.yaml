# yaml-language-server: $schema=experiment.schema.json
# Surveys the room, plans the best levels under a limit, applies them, and checks with the meter.
version: 1
name: experiment
bench: bench.yaml
limits: [60]   # One trial for each; none above the bench's own. This one is low enough to need foil.
sampling: {nodeSamples: 3, timeout: 30s}
steps:
  - ambient
  # Once bench.yaml names the saved survey, the one step `drift` can take the place of these two.
  - survey: {spots: 24, x: [-0.2, 3.2], y: [-1, 1]}   # x and y bound where the meter is sent.
  - save: calibration.yaml
  - plan: adjustable   # Or onoff, or fair.
  - apply
  - measure
  - sweep: {grid: [3, 3], x: [0.8, 2.2], y: [-0.5, 0.5]}   # Then the predicted peaks.
  - judge
