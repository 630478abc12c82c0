# Typed readings and no settling, so that the time of a point is all the daemon's own work.
version: 1
name: benchmark-sweep
meter: hand
sampling: {settle: 0s}
steps:
  - apply: {levels: {c1: 1}}
  - sweep: {grid: [%d, %d], x: [0.5, 2.5], y: [0.5, 2.5], peaks: false}
  - judge
