# Cold nitrogen through a small nozzle into vacuum. The domain starts empty.
mesh: {file: nozzle.geo, axisymmetric: true, scale: 0.001}
gas: {preset: nitrogen}
reference: {length: 0.0051}
boundaries:
  chamber: {type: reservoir, pressure: 474, temperature: 300}
  nozzle: {type: wall, temperature: 300}
  space: {type: vacuum}
  axis: {type: axis}
time: {stepping: local, tolerance: 0.01}
