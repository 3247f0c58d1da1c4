# yaml-language-server: $schema=../spec/model.schema.json
# A two-hour storm runs into the six sinks of a dry cave, fills its sumps and reaches the spring.
format: 1
network:
  generate:
    cave: { seed: 1, length: 3000, sinks: 6, loops: 8, diameter: [0.5, 1.5] }
  defaults: { roughness: 0.03 }
boundaries:
  - name: sinks
    type: inflow
    nodes: [sink-1, sink-2, sink-3, sink-4, sink-5, sink-6]
    value: { times: [0, 3600, 7200], values: [0.002, 0.15, 0.002] } # m³/s into each
  - { name: spring, type: depth, nodes: [spring], value: 0.3 }
time: { end: 14400, step: 60 }
