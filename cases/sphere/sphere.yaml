# Mach 5 argon over a sphere at Kn 0.1, in 3D: a quarter of it, between two symmetry planes.
mesh: {file: sphere.geo}
gas: {preset: argon}
freestream: {mach: 5, temperature: 273, knudsen: 0.1}
reference: {length: 1, area: 0.7853981634} # the quarter's frontal area
boundaries:
  sphere: {type: wall, temperature: 273}
  outer: {type: farfield}
  plane_y: {type: symmetry}
  plane_z: {type: symmetry}
time: {stepping: local, steps: 4600, average_from: 1300}
