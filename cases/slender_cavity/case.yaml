# Mach 20 air at 50 km over a plate with a gap 2 mm wide and 6 mm deep.
mesh: {file: cavity.geo, scale: 0.001}
gas: {preset: air}
freestream: {mach: 20, temperature: 270.65, density: 1.027e-3}
reference: {length: 0.002, area: 0.002}
boundaries:
  plate: {type: wall, temperature: 300}
  upstream_wall: {type: wall, temperature: 300}
  floor: {type: wall, temperature: 300}
  downstream_wall: {type: wall, temperature: 300}
  ahead: {type: symmetry}
  outer: {type: farfield}
  exit: {type: outflow}
time: {stepping: local, steps: 16000, average_from: 10000}
