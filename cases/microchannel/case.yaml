# Argon through a channel 1 um high and 30 um long, from Kn 0.05 to 0.1.
mesh: {file: channel.geo, scale: 1.0e-6}
gas: {preset: argon}
reference: {length: 1.0e-6}
boundaries:
  inlet: {type: reservoir, pressure: 110000, temperature: 300}
  outlet: {type: pressure_outlet, pressure: 55000}
  wall: {type: wall, temperature: 300}
  middle: {type: symmetry}
time: {stepping: local, tolerance: 0.01}
