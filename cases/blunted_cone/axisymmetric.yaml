# The 70 degree cone in nitrogen at Mach 20.5: the experiment's third condition, which is the paper's.
mesh: {file: cone.geo, scale: 0.001, axisymmetric: true}
gas: {preset: nitrogen}
freestream: {speed: 1634, temperature: 15.3, density: 46.62e-5}
reference: {length: 0.05, area: 1.9634954e-3} # the base's diameter and area
boundaries:
  cone: {type: wall, temperature: 300}
  sting: {type: wall, temperature: 300}
  outer: {type: farfield}
  exit: {type: outflow}
  centerline: {type: axis}
time: {stepping: local, steps: 6000, average_from: 5000}
