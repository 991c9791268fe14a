# Air of five neutral species. A rate is k = factor T^exponent exp(-activation_temperature/T).
# `factor` is in molecules, metres and seconds, and `molar_factor` in moles, centimetres and seconds.
# M is any species, with the efficiency 1 unless it is listed.
format: 1
shipped: [N2, O2, "NO", "N", O]
composition: {N2: 0.79, O2: 0.21}

# Park, J. Thermophys. Heat Transfer 7 (1993), and Park, Jaffe and Partridge, 15 (2001), as
# Mutation++ has them. Each runs both ways.
park:
  N2 + M -> N + N + M:
    {molar_factor: 7.0e+21, exponent: -1.6, activation_temperature: 113200, efficiencies: {"N": 4.285714, O: 4.285714}}
  O2 + M -> O + O + M:
    {molar_factor: 2.0e+21, exponent: -1.5, activation_temperature: 59360, efficiencies: {"N": 5, O: 5}}
  NO + M -> N + O + M:
    {molar_factor: 5.0e+15, exponent: 0, activation_temperature: 75500, efficiencies: {"NO": 22, "N": 22, O: 22}}
  N2 + O -> NO + N: {molar_factor: 5.7e+12, exponent: 0.42, activation_temperature: 42938}
  NO + O -> O2 + N: {molar_factor: 8.4e+12, exponent: 0, activation_temperature: 19400}

# Park's dissociations, and the exchanges of Bird (1994) as SPARTA has them. Each runs one way, and
# nothing recombines.
tce:
  N2 + M -> N + N + M:
    {molar_factor: 7.0e+21, exponent: -1.6, activation_temperature: 113200, internal_dof: 1, efficiencies: {"N": 4.285714, O: 4.285714}}
  O2 + M -> O + O + M:
    {molar_factor: 2.0e+21, exponent: -1.5, activation_temperature: 59500, internal_dof: 1, efficiencies: {"N": 5, O: 5}}
  NO + M -> N + O + M:
    {molar_factor: 5.0e+15, exponent: 0, activation_temperature: 75500, internal_dof: 1, efficiencies: {"NO": 22, "N": 22, O: 22}}
  N2 + O -> NO + N: {factor: 1.069e-12, exponent: -1, activation_temperature: 37482}
  NO + O -> O2 + N: {factor: 1.389e-17, exponent: 0, activation_temperature: 19440}
  O2 + N -> NO + O: {factor: 4.601e-15, exponent: -0.546, activation_temperature: 0}
  NO + N -> N2 + O: {factor: 4.059e-12, exponent: -1.359, activation_temperature: 0}
