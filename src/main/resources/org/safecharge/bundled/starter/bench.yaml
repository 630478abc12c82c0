# yaml-language-server: $schema=bench.schema.json
# Two Powercast TX91501 transmitters that face each other, 3 m apart. Change it to match your room.
# Lengths are in metres, headings in degrees counter-clockwise from +x, and EMR in µW/cm².
version: 1
name: lab

limit: 125    # The most that anyone in the room may get. Also "1.25 W/m2", or a rule: gb8702-public.
margin: 30%   # Left unused. Keep it above the meter's uncertainty, or sweeps will fail.

# A first guess, until you survey the room. A node at distance d gets alpha / (d + beta)² mW.
model:
  alpha: 7.32     # With beta, a published TX91501 fit (Xu et al., "Cooperative Charging as Service").
  beta: 0.05
  emrPerPower: 4  # Puts EMR a little above free space for 3 W EIRP, which is 23.9 µW/cm² at 1 m.
  range: 6        # The model has no field beyond this, so it must span the room.
  sector: 60
  shoulders: [{sector: 120, share: 0.5}]  # A guess: a real beam has no sharp edge,
  leakage: 0.1                            # and it radiates to the sides and the back.
  # NOTHING IS PROVEN INSIDE THIS RADIUS. Mark it on the floor, and keep people and meters out.
  # Free space gives 49 µW/cm² at 0.7 m, but 597 at 0.2 m.
  keepOut: 0.7
# calibration: calibration.yaml   # Remove the first # once experiment.yaml has written this file.

chargers:
  - id: c1
    x: 0
    y: 0
    heading: 0
    switch: <%firstSwitch%>
    attenuator: {device: foil}   # Without this line, the charger is only on or off.
  - id: c2
    x: 3
    y: 0
    heading: 180
    switch: <%secondSwitch%>
    attenuator: {device: foil}

nodes:   # Each publishes mW to safecharge/lab/node/ID/power.
  - {id: n1, x: 1.0, y: 0.2}
  - {id: n2, x: 2.0, y: -0.2}

meters:  # Each publishes to safecharge/lab/meter/ID/emr, unless it is handheld.
  # It stays where people stand. Nothing comes on while it is silent, and a high reading trips the
  # bench. Without such a meter, delete the line: then nothing watches between your own readings.
  - {id: guard, x: 1.5, y: 0.5, staleAfter: 5s}
  # You carry this one and type its readings. Give it a ceiling if it saturates.
  - {id: probe, x: 1.5, y: 0, handheld: true, uncertainty: 1 dB}

devices:
  relays: <%device%>
  foil: {driver: manual}   # Copper foil, which you set when asked.

<%#outsideBroker%>
mqtt: {url: "tcp://127.0.0.1:1883"}   # Your own broker, which the plug must use too.
<%/outsideBroker%>
<%^outsideBroker%>
mqtt: {port: 1883}   # The built-in broker, on 127.0.0.1. For your own: {url: "tcp://host:1883"}
<%/outsideBroker%>
