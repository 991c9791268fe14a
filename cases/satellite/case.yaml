# A 3U CubeSat with one panel, in orbit at 300 km, turned in pitch and yaw.
mesh: {file: cubesat.geo}
gas: {preset: air, gas_constant: 469.0, internal_dof: 0.3} # the mixture there: mostly atomic oxygen
freestream: {altitude: 300000, speed: 7730, angle_of_attack: -20, sideslip: 10}
reference: {length: 0.34, area: 0.01, moment_center: [0.17, 0, 0], up: y}
boundaries:
  satellite: {type: wall, temperature: 300, cll: {normal_energy: 0.9, tangential_momentum: 0.9}}
  outer: {type: farfield}
time: {stepping: local, tolerance: 0.01}
