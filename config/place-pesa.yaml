# The PESA paper's bench: five TX91501 transmitters in a strip 0.3 m wide around ten nodes.
# The paper turned its transmitters to imitate all-round ones, so the model has no sector.
#   safecharge compare config/place-pesa.yaml
#   safecharge place config/place-pesa.yaml --algorithm pesa --out config/pesa-bench.yaml
version: 1
name: pesa-bench
limit: 140
margin: 0.04
model: {alpha: 41.93, beta: 0.6428, range: 4}
placement:
  count: 5
  area: {x: [0, 3.6], y: [0, 3.6]}
  exclude:
    - {x: [0.3, 3.3], y: [0.3, 3.3]}
  wiring:
    - {switch: {device: relays, channel: 0}}
    - {switch: {device: relays, channel: 1}}
    - {switch: {device: relays, channel: 2}}
    - {switch: {device: relays, channel: 3}}
    - {switch: {device: relays, channel: 4}}
nodes:
  - {id: n1, x: 1.40, y: 1.35}
  - {id: n2, x: 1.67, y: 1.40}
  - {id: n3, x: 2.33, y: 1.85}
  - {id: n4, x: 1.40, y: 2.05}
  - {id: n5, x: 1.33, y: 2.15}
  - {id: n6, x: 1.27, y: 2.35}
  - {id: n7, x: 1.47, y: 2.30}
  - {id: n8, x: 1.67, y: 2.20}
  - {id: n9, x: 1.70, y: 2.38}
  - {id: n10, x: 1.80, y: 2.13}
meters:
  - {id: guard, x: 1.8, y: 1.8, staleAfter: 5s}
  - {id: probe, x: 1.8, y: 1.8, uncertainty: 2%}
devices:
  relays: {driver: numato, port: /dev/ttyACM0, channels: 8}
