version: 1
bench: calibrated-bench.yaml
sampling: {settle: 1500ms, meterSamples: 2, nodeSamples: 2}
steps:
  - ambient
  - drift
