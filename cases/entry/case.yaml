# A capsule that returns from low orbit, in air that vibrates and reacts.
mesh: {body: capsule.txt, axisymmetric: true, cells: 3000}
gas: {preset: air5}
freestream: {altitude: 90000, speed: 7500}
reference: {length: 1, area: 0.7854}
boundaries:
  shield: {type: wall, temperature: 1500, catalysis: 0.1}
  afterbody: {type: wall, temperature: 600, catalysis: 0.1}
time: {tolerance: 0.05}
