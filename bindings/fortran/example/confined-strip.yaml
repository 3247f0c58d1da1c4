# A laminar pipe, 1 km long, that leaks into the strip of aquifer around it. The program sets the matrix heads.
format: 1
network:
  generate:
    line: { nodes: 101, spacing: 10 }
  defaults: { diameter: 0.05, roughness: 0 }
initial: { head: 10 }
boundaries:
  - { name: sink, type: inflow, nodes: [0], value: 5.0e-5 }
  - { name: wall, type: exchange, nodes: all, conductance_per_length: 2.0e-5 }
  - { name: spring, type: head, nodes: [100], value: 10 }
time: { end: 172800, step: 3600 }
