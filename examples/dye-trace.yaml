# yaml-language-server: $schema=../spec/model.schema.json
# Dye goes into a sinkhole as a storm rises. The narrow way to the main spring backs up, and sends
# part of the dye over a lip to an overflow spring that is dry at other times.
format: 1
network:
  nodes:
    - { id: sinkhole, x: 0, y: 0, z: 16 }
    - { id: bend, x: 250, y: 80, z: 10 }
    - { id: fork, x: 500, y: 0, z: 5 }
    - { id: sump, x: 800, y: -120, z: -3 }
    - { id: main_spring, x: 1300, y: -60, z: 0 }
    - { id: lip, x: 560, y: 60, z: 6.5 }
    - { id: overflow, x: 800, y: 220, z: 3 }
  conduits:
    - { from: sinkhole, to: bend }
    - { from: bend, to: fork }
    - { from: fork, to: sump, diameter: 0.6 }
    - { from: sump, to: main_spring, diameter: 0.7 }
    - { from: fork, to: lip }
    - { from: lip, to: overflow }
  defaults: { diameter: 1.2, roughness: 0.1 }
  max_segment_length: 5
initial: { steady: true }
solutes:
  - name: dye
    dispersivity: 5
    immobile: { fraction: 0.15, exchange_rate: 0.0003 }
boundaries:
  - name: stream
    type: inflow
    nodes: [sinkhole]
    value: { times: [0, 2400, 7200], values: [0.03, 0.7, 0.05] } # m³/s
  - { name: dose, type: injection, nodes: [sinkhole], mass: 0.2, time: 1800, duration: 120, particles: 5000 }
  - { name: main_spring, type: head, nodes: [main_spring], value: 1 }
  - { name: overflow, type: outfall, nodes: [overflow] }
time: { end: 10800, step: 30 }
