version: 1
bench: bench.yaml
sampling: {settle: 1500ms, meterSamples: 2, nodeSamples: 2}
steps:
  - ambient
  - survey: {spots: 8}
  - save
  - plan: {problem: adjustable}
  - apply
  - sweep: {grid: [2, 2]}
  - judge
