# The chargers of survey-bench.yaml without foil, and a gantry that carries the meter.
# Simulated, this bench gets a room with echoes.
version: 1
name: gantry-bench
limit: 100      # µW/cm². One bare charger stays under it, and all eight do not.
margin: 0.04    # Room for the meter's uncertainty and noise.
height: 1.1     # Of the chargers and nodes, above the floor.
model:
  alpha: 7.5      # With emrPerPower, 78 µW/cm² at the keep-out rim. Free space gives 66 for 3 W EIRP.
  beta: 0.02
  emrPerPower: 4
  range: 10       # The model has no field beyond this, so it must span the room.
  sector: 60      # These steps lie over a smooth beam that has half its power at 30° off the axis.
  shoulders: [{sector: 90, share: 0.6}, {sector: 120, share: 0.3}]
  leakage: 0.12
  keepOut: 0.6    # NOTHING IS PROVEN INSIDE THIS RADIUS. Keep people and meters out.
chargers:
  - {id: c1, x: 0.0, y: 2.4, heading: 296.56, switch: {device: relays, channel: 0}}
  - {id: c2, x: 1.2, y: 2.4, heading: 296.56, switch: {device: relays, channel: 1}}
  - {id: c3, x: 2.4, y: 2.4, heading: 243.44, switch: {device: relays, channel: 2}}
  - {id: c4, x: 0.0, y: 1.2, heading: 26.56,  switch: {device: relays, channel: 3}}
  - {id: c5, x: 2.4, y: 1.2, heading: 153.44, switch: {device: relays, channel: 4}}
  - {id: c6, x: 0.0, y: 0.0, heading: 63.44,  switch: {device: relays, channel: 5}}
  - {id: c7, x: 1.2, y: 0.0, heading: 116.56, switch: {device: relays, channel: 6}}
  - {id: c8, x: 2.4, y: 0.0, heading: 116.56, switch: {device: relays, channel: 7}}
nodes:
  - {id: n1, x: 1.2, y: 1.2}
  - {id: n2, x: 1.6, y: 1.2}
  - {id: n3, x: 0.8, y: 1.6}
  - {id: n4, x: 0.9, y: 0.8}
meters:
  - {id: guard, x: 1.3, y: 1.5, staleAfter: 5s}   # Stays put. Its silence trips the bench.
  - {id: probe, x: 1.2, y: 1.2, uncertainty: 2%, positioner: {device: gantry}}
devices:
  relays: {driver: numato, port: /dev/ttyACM0, channels: 8}
  gantry:
    driver: grbl
    port: /dev/ttyUSB0
    origin: {x: 2.81, y: 2.81, z: 1.81}   # Where the probe is at machine zero.
    x: [-0.4, 2.8]                        # Its reach, in the bench's coordinates.
    y: [-0.4, 2.8]
    z: [0.8, 1.8]
    speed: 0.1                            # m/s
    clearance: 0.2                        # From chargers, nodes and other meters.
mqtt: {port: 1883}
