# Mach 5 argon over a cylinder at Kn 1, to set beside DSMC. Molecules from the wall travel far
# upstream, so the domain is large.
mesh:
  file: cylinder.geo
  parameters: {around: 60, outward: 60, first_layer: 0.02, upstream: 15, height: 16, downstream: 9}
gas: {preset: argon}
freestream: {mach: 5, temperature: 273, knudsen: 1}
reference: {length: 1, area: 1} # the half that is meshed has a frontal area of 1 m2 a metre
boundaries:
  cylinder: {type: wall, temperature: 273}
  outer: {type: farfield}
  centerline: {type: symmetry}
time: {stepping: local, steps: 4000, average_from: 1500}
