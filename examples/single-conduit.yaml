# yaml-language-server: $schema=../spec/model.schema.json
# The smallest useful model: a steady inflow into a level, dry pipe of 200 nodes, 1 m apart.
format: 1
network:
  generate:
    line: { nodes: 200, spacing: 1 }
  defaults: { diameter: 1, roughness: 0.03 }
boundaries:
  - { name: inlet, type: inflow, nodes: [0], value: 0.1 }
  - { name: outlet, type: depth, nodes: [199], value: 0.01 }
time: { end: 3600, step: 10 }
