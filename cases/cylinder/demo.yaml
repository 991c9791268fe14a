# The demo: Mach 5 argon over a cylinder. At Kn 0.01 the free stream and the dense gas ahead of the
# body stay wave, while the shock and the wake take particles.
mesh:
  file: cylinder.geo
  parameters: {around: 140, outward: 100, first_layer: 0.003, upstream: 3.4, height: 7, downstream: 6}
gas: {preset: argon}
freestream: {mach: 5, temperature: 273, knudsen: 0.01}
reference: {length: 1, area: 1} # the half that is meshed has a frontal area of 1 m2 a metre
boundaries:
  cylinder: {type: wall, temperature: 273}
  outer: {type: farfield}
  centerline: {type: symmetry}
method: {transient_particles: 100} # as many as later, for the sake of the film
time: {stepping: local, steps: 5000, average_from: 4000}
output: {every: 1000}
insitu: {every: 50, scripts: [overview]}
