# The 70 degree cone at the experiment's first condition, with the gas of Moss's DSMC: variable hard
# spheres that are 4.07e-10 m wide at 300 K.
mesh:
  file: cone.geo
  scale: 0.001
  axisymmetric: true
  parameters: {upstream: 35, first_layer: 0.03}
gas: {preset: nitrogen, viscosity: 1.8416e-5, viscosity_temperature: 300, omega: 0.75}
freestream: {speed: 1502, temperature: 13.32, density: 1.729e-5}
reference: {length: 0.05, area: 1.9634954e-3} # the base's diameter and area
boundaries:
  cone: {type: wall, temperature: 300}
  sting: {type: wall, temperature: 300}
  outer: {type: farfield}
  exit: {type: outflow}
  centerline: {type: axis}
time: {stepping: local, steps: 5000, average_from: 3000}
