version: 1
bench: bench.yaml
sampling: {settle: 1500ms, meterSamples: 2, nodeSamples: 2}
steps:
  - plan: {problem: onoff}
  - apply
  - hold: {for: 30s, every: 5s, replan: 20%}
