# The bench of the daemon's benchmarks. Both boards are emulators on pseudo-terminals.
version: 1
name: safecharge-benchmark
limit: 125
model: {alpha: 10, beta: 0.6, range: 4, sector: 60}
chargers:
  - {id: c1, x: 0, y: 0, heading: 45, switch: {device: first, channel: 0}}
  - {id: c2, x: 3, y: 3, heading: 225, switch: {device: second, channel: 0}}
nodes:
  - {id: n1, x: 1, y: 1}
meters:
  - {id: m1, x: 2, y: 2}
  - {id: hand, x: 1, y: 2, handheld: true}
devices:
  first: {driver: numato, port: "%s", channels: 8}
  second: {driver: numato, port: "%s", channels: 8}
mqtt: %s
