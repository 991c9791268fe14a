# Mach 5 argon over a sphere at Kn 0.1: the cylinder's mesh, turned about the x axis.
mesh:
  file: circle.geo
  parameters: {around: 60, outward: 50, first_layer: 0.007, upstream: 4, height: 4, downstream: 4}
  axisymmetric: true
gas: {preset: argon}
freestream: {mach: 5, temperature: 273, knudsen: 0.1}
reference: {length: 1, area: 3.1415926536}
boundaries:
  cylinder: {type: wall, temperature: 273}
  outer: {type: farfield}
  centerline: {type: axis}
time: {stepping: local, steps: 13000, average_from: 1500}
