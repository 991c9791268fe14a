# A biconic with fins and a flap, gliding at 100 km.
mesh: {body: biconic.stl, mirror: y}
gas: {preset: air}
freestream: {altitude: 100000, speed: 2000, angle_of_attack: 15}
reference: {length: 2, area: 0.4, moment_center: [1.2, 0, 0], up: z} # half of the base's area
boundaries:
  body: {type: wall, temperature: 500}
time: {tolerance: 0.03}
