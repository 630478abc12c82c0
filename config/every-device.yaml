# One of each driver, to copy from. The ports, pins and addresses are made up, so try it with:
#   ./safecharge check config/every-device.yaml --simulate
version: 1
name: every-device
limit: 125
model: {alpha: 41.93, beta: 0.6428, range: 4, sector: 60}

devices:
  mains: {driver: tasmota, topic: plug1}
  bridge: {driver: bridge, port: "usb:2341:0043", activeLow: true, attenuators: PE4302}
  numato: {driver: numato, port: /dev/ttyACM1, channels: 8}
  lcus: {driver: lcus, port: "usb:1a86:7523", channels: 2}
  kmtronic: {driver: kmtronic, port: "usb:0403:6001:A50285BI", channels: 4}
  waveshare: {driver: modbus, port: /dev/ttyUSB2, channels: 8, unit: 1}
  hat: {driver: gpio, activeLow: true}
  plug: {driver: shelly, topic: shellyplusplugs-0123456789ab}
  rcdat: {driver: minicircuits, host: rcdat.example, maxDb: 90}
  person: {driver: manual}

# In series with every charger's supply. Its timer covers the boards that have none.
master: {device: mains}

chargers:
  - {id: c1, x: 0, y: 0, heading: 90, switch: {device: bridge, channel: 0}, attenuator: {device: bridge, channel: 0}}
  - {id: c2, x: 2, y: 0, heading: 90, switch: {device: numato, channel: 0}, attenuator: {device: rcdat}}
  - {id: c3, x: 4, y: 0, heading: 90, switch: {device: lcus, channel: 1}, attenuator: {device: person}}
  - {id: c4, x: 6, y: 0, heading: 90, switch: {device: kmtronic, channel: 1}}
  - {id: c5, x: 0, y: 5, heading: 270, switch: {device: waveshare, channel: 0}}
  - {id: c6, x: 2, y: 5, heading: 270, switch: {device: hat, channel: 26}}
  - {id: c7, x: 4, y: 5, heading: 270, switch: {device: plug}}
  - {id: c8, x: 6, y: 5, heading: 270, switch: {device: person}}

nodes:
  - {id: n1, x: 3, y: 2.5}
meters:
  - {id: m1, x: 3, y: 2.5}

mqtt: {url: "tcp://127.0.0.1:1883"}
