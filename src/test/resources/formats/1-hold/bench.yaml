version: 1
name: frozen
limit: 125
margin: 10%
model: {alpha: 7.32, beta: 0.05, emrPerPower: 4, range: 6, sector: 60, leakage: 0.5, keepOut: 70 cm}
chargers:
  - {id: c1, x: 0, y: 0, heading: 0, switch: {device: relays, channel: 0}, attenuator: {device: foil}}
nodes:
  - {id: n1, x: 1, y: 0.2}
meters:
  - {id: probe, x: 1.5, y: 0, uncertainty: 2%}
devices:
  relays: {driver: numato, port: /dev/ttyACM0, channels: 8}
  foil: {driver: manual}
