# The model of the example messages: still water, 0.5 m deep, in a level channel with no outlet.
format: 1
network:
  nodes:
    - { id: west, x: 0, y: 0, z: 10 }
    - { id: middle, x: 8, y: 0, z: 10 }
    - { id: east, x: 8, y: 8, z: 10 }
  conduits:
    - { id: a, from: west, to: middle }
    - { id: b, from: middle, to: east }
  defaults: { shape: rectangle, width: 2, roughness: 0.03 }
initial: { depth: 0.5 }
time: { end: 600, step: 60 }
