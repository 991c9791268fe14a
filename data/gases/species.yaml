# The shipped species. Units are SI: kg, m, K, m2, and J/mol for the energy of formation at 0 K.
#
# mass, diameter, omega   Variable hard spheres at 273 K, as DSMC codes take them from Bird,
#                         Molecular Gas Dynamics and the Direct Simulation of Gas Flows (1994).
#                         Those of H2 are recalled from that book, and unchecked. The diameter of
#                         CO2 is fitted to its viscosity at 273 K, recalled as 1.37e-5 Pa s.
# vibration, parker, bird SPARTA's data for air and CO2. theta_v of H2 is that of Mutation++. Parker's
#                         constants for H2 are a rough guess for Z near 300, as it is slow to rotate.
# millikan_white          a and b by partner, and limiting_section: Park, J. Thermophys. Heat Transfer
#                         7 (1993) and, with Howe, Jaffe and Candler, 8 (1994), as Mutation++ has them.
# rotational_temperature, symmetry, electronic_degeneracy
#                         Mutation++. The fine structure of O and NO counts as one level.
# formation_energy        From the bond energies of Park's rates: 113,200 K for N2, 59,500 K for O2
#                         and 75,500 K for NO. That of CO2 is recalled from the JANAF tables.
format: 1
species:
  N2:
    mass: 46.5e-27
    diameter: 4.17e-10
    omega: 0.74
    rotational_dof: 2
    rotational_temperature: 2.886
    symmetry: 2
    vibration: [3371]
    parker: [18.1, 91.5]
    bird: [9.1, 220]
    millikan_white:
      {N2: [221, 0.029], O2: [229, 0.0295], "NO": [225, 0.0293], "N": [180, 0.0262], O: [72.4, 0.015]}
  O2:
    mass: 53.12e-27
    diameter: 4.07e-10
    omega: 0.77
    electronic_degeneracy: 3
    rotational_dof: 2
    rotational_temperature: 2.086
    symmetry: 2
    vibration: [2256]
    parker: [16.5, 113.5]
    bird: [56.5, 153.5]
    millikan_white:
      {N2: [134, 0.0295], O2: [138, 0.03], "NO": [136, 0.0298], "N": [72.4, 0.015], O: [47.7, 0.059]}
  "NO":
    mass: 49.81e-27
    diameter: 4.20e-10
    omega: 0.79
    formation_energy: 90211.9
    electronic_degeneracy: 4
    rotational_dof: 2
    rotational_temperature: 2.464
    vibration: [2719]
    parker: [7.5, 119]
    bird: [9.1, 220]
    millikan_white:
      {N2: [49.5, 0.042], O2: [49.5, 0.042], "NO": [49.5, 0.042], "N": [49.5, 0.042], O: [49.5, 0.042]}
  "N": {mass: 23.25e-27, diameter: 3.0e-10, omega: 0.80, formation_energy: 470598.6, electronic_degeneracy: 4}
  O: {mass: 26.56e-27, diameter: 3.0e-10, omega: 0.80, formation_energy: 247355.3, electronic_degeneracy: 9}
  Ar: {mass: 66.3e-27, diameter: 4.17e-10, omega: 0.81}
  He: {mass: 6.65e-27, diameter: 2.33e-10, omega: 0.66}
  Xe: {mass: 218.0e-27, diameter: 5.74e-10, omega: 0.85}
  H2:
    mass: 3.34e-27
    diameter: 2.92e-10
    omega: 0.67
    rotational_dof: 2
    rotational_temperature: 86.918
    symmetry: 2
    vibration: [6159]
    parker: [300, 0]
  CO2:
    mass: 73.1e-27
    diameter: 5.28e-10
    omega: 0.80
    formation_energy: -393150
    rotational_dof: 2
    rotational_temperature: 0.563
    symmetry: 2
    vibration: [959.66, 959.66, 1918.7, 3382.1]
    parker: [18.1, 91.5]
    bird: [25.48, 177.98]
    limiting_section: 1.0e-20
    millikan_white: {CO2: [36.5, -0.0193]}
