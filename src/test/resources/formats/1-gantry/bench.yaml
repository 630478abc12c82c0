# Simulated: one charger, and a gantry whose probe is raised by hand.
version: 1
name: gantry-fixture
limit: 200
height: 1
model: {alpha: 40, beta: 0.7, range: 4, keepOut: 0.5}
chargers: [{id: c1, x: 0, y: 0}]
nodes: [{id: n1, x: 1, y: 0.3}]
meters: [{id: probe, x: 1, y: -0.2, positioner: {device: gantry}}]
devices:
  gantry: {driver: marlin, port: /dev/ttyUSB0, origin: {x: 0.6, y: -0.4}, x: [0.6, 2], y: [-0.4, 0.4], speed: 0.5}
