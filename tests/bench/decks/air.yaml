# The flow of air.in.
mesh: {file: ../../../cases/cylinder/cylinder.geo}
gas: {preset: air5, reactions: tce, rotational_collision_number: variable, vibrational_collision_number: variable}
freestream: {speed: 7500, temperature: 190, number_density: 3.95516e+19}
boundaries:
  cylinder: {type: wall, temperature: 1500}
  outer: {type: farfield}
  centerline: {type: symmetry}
