# Mach 5 argon over a cylinder at Kn 0.1, to set beside DSMC.
mesh:
  file: cylinder.geo
  parameters: {first_layer: 0.005, upstream: 5, height: 6, downstream: 5}
gas: {preset: argon}
freestream: {mach: 5, temperature: 273, knudsen: 0.1}
reference: {length: 1, area: 1} # the half that is meshed has a frontal area of 1 m2 a metre
boundaries:
  cylinder: {type: wall, temperature: 273}
  outer: {type: farfield}
  centerline: {type: symmetry}
time: {stepping: local, steps: 6500, average_from: 2500}
