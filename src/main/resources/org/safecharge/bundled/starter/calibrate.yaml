# yaml-language-server: $schema=experiment.schema.json
# Optional. Samples each charger's beam on a fixed pattern, and relates a node's mW to the meter's EMR.
# Plans get more power from the survey in experiment.yaml.
version: 1
name: calibrate
bench: bench.yaml
sampling: {nodeSamples: 3, timeout: 30s}   # A harvesting node reports only once it has charged.
steps:
  - ambient
  - sample:
      distances: [0.7, 0.85, 1.0, 1.3, 1.7, 2.2]   # From the keep-out radius outwards.
      arcRadius: 1
      node: n1   # Carried to a few of the same spots, to relate its mW to the meter's EMR.
  - refit
  - save: calibration.yaml
