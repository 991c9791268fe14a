# The demo: Mach 5 argon over a cylinder. At Kn 0.01 the free stream and the dense gas ahead of the
# body stay wave, while the shock and the wake take particles.
mesh:
  file: cylinder.geo
  parameters: {around: 100, outward: 90, first_layer: 0.002, upstream: 2.6, height: 5.5, downstream: 6}
gas: {preset: argon}
freestream: {mach: 5, temperature: 273, knudsen: 0.01}
reference: {length: 1, area: 1} # the half that is meshed has a frontal area of 1 m2 a metre
boundaries:
  cylinder: {type: wall, temperature: 273}
  outer: {type: farfield}
  centerline: {type: symmetry}
time: {stepping: local, steps: 6000, average_from: 4000}
output: {every: 1000}
insitu: {every: 50, scripts: [overview]}
