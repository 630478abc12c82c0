# The sites of budget-bench.yaml as a bench, with relays, foil and a meter to carry.
version: 1
name: p3-bench
limit: 125      # The levels were chosen for 110, which leaves room for chargers stronger than their model.
margin: 0.04
model: {alpha: 41.94, beta: 0.6428, range: 4, sector: 60}   # At the highest level, 3 W.
chargers:
  - {id: c1, x: 0.0, y: 2.4, heading: 315, switch: {device: relays, channel: 0}, attenuator: {device: foil}}
  - {id: c2, x: 2.4, y: 2.4, heading: 225, switch: {device: relays, channel: 1}, attenuator: {device: foil}}
  - {id: c3, x: 0.0, y: 0.0, heading: 45,  switch: {device: relays, channel: 2}, attenuator: {device: foil}}
  - {id: c4, x: 2.4, y: 0.0, heading: 135, switch: {device: relays, channel: 3}, attenuator: {device: foil}}
nodes:
  - {id: n1, x: 1.2, y: 1.2}
  - {id: n2, x: 1.7, y: 1.6}
  - {id: n3, x: 0.7, y: 0.9}
meters:
  - {id: guard, x: 1.2, y: 1.2, staleAfter: 5s}
  - {id: probe, x: 1.2, y: 1.2, uncertainty: 2%}
devices:
  relays: {driver: numato, port: /dev/ttyACM0, channels: 8}
  foil: {driver: manual}
