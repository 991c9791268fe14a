# Mach 10 argon at 25 degrees over half of Apollo.
mesh: {file: apollo.geo}
gas: {preset: argon}
freestream: {speed: 2634, temperature: 200, number_density: 1.50225e18, angle_of_attack: 25}
boundaries:
  capsule: {type: wall, temperature: 500}
  outer: {type: farfield}
  plane: {type: symmetry}
time: {stepping: local, tolerance: 0.01}
