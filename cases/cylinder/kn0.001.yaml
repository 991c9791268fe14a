# Mach 5 argon over a cylinder at Kn 0.001, on the paper's wall spacing.
mesh:
  file: cylinder.geo
  parameters: {around: 70, outward: 90, first_layer: 0.0002, upstream: 2.2, height: 3.8, downstream: 3.5}
gas: {preset: argon}
freestream: {mach: 5, temperature: 273, knudsen: 0.001}
reference: {length: 1, area: 1} # the half that is meshed has a frontal area of 1 m2 a metre
boundaries:
  cylinder: {type: wall, temperature: 273}
  outer: {type: farfield}
  centerline: {type: symmetry}
time: {stepping: local, steps: 18000, average_from: 17000}
