# The 70 degree cone in nitrogen at Mach 20.5, as a 3D half model.
mesh: {file: cone.geo, scale: 0.001, parameters: {sectors: 6, fineness: 0.7, first_layer: 0.06}}
gas: {preset: nitrogen}
freestream: {speed: 1634, temperature: 15.3, density: 46.62e-5, angle_of_attack: 20}
reference: {length: 0.05, area: 0.9817477e-3} # the base's diameter, and half of its area
boundaries:
  cone: {type: wall, temperature: 300}
  sting: {type: wall, temperature: 300}
  outer: {type: farfield}
  exit: {type: outflow}
  centerline: {type: symmetry}
time: {stepping: local, steps: 3500, average_from: 3000}
