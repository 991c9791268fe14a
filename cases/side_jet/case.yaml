# Mach 12 nitrogen over a wedge of 7 degrees, with a sonic jet 1 mm wide at right angles to its face.
mesh: {file: wedge.geo}
# The viscosity of variable hard spheres that are 4.467e-10 m wide at 273 K.
gas: {preset: nitrogen, viscosity: 1.4721e-5, omega: 0.76}
freestream: {mach: 12, temperature: 50, density: 2.325e-4}
reference: {length: 0.4, area: 0.05}
boundaries:
  wedge: {type: wall, temperature: 300}
  jet: {type: farfield, state: {mach: 1, temperature: 250, density: 38.363e-3, angle_of_attack: 97}}
  ahead: {type: symmetry}
  outer: {type: farfield}
  exit: {type: outflow}
time: {stepping: local, steps: 24000, average_from: 20000}
