"""Published values, each with its source. All are second-hand copies of the original tables."""

# Couette flow, linearised BGK, diffuse walls: the shear over its free-molecular value, against the
# rarefaction delta = p H/(mu sqrt(2 R T)). From github.com/olegrog/latex (commit f73c767b),
# science/03_couette_heat; at delta 10 it agrees with Jiang and Luo, J. Comput. Phys. 316, 416
# (2016).
COUETTE_SHEAR = {
    0.01: 0.9914,
    0.1: 0.9258,
    1: 0.6007,
    3: 0.3535,
    10: 0.1473,
    20: 0.08045,
    100: 0.01737,
}

# Heat flux between plates over its free-molecular value, from the same source; good to about 0.5%.
FOURIER_HEAT = {0.01: 0.9925, 0.1: 0.9352, 1: 0.6405, 3: 0.3985, 10: 0.1767}

# The BGK temperature jump in units of H/delta (Welander), for larger delta than that table has.
TEMPERATURE_JUMP = 1.3027

# Couette flow of a monatomic Shakhov gas by discrete velocities, computed for this project: R = 1,
# Pr = 2/3, omega = 0.81, mean density 1, gap 1, walls at T = 1 moving at +-speed.
# (Kn, speed): (shear, mid-gap temperature)
SHAKHOV_COUETTE = {
    (0.1, 1): (0.1736, 1.1926),
    (1, 1): (0.5670, 1.2911),
    (0.1, 0.2): (0.03198, 1.0072),
}

# Argon shocks: lambda_1 over the maximum-slope thickness of the density, with
# lambda_1 = 16 mu/(5 rho sqrt(2 pi R T)). Measurements of Alsmeyer, J. Fluid Mech. 74, 497 (1976),
# and DSMC with omega 0.81 from github.com/jovbos2208/GPU_DSMC (commit d7dfccce),
# docs/verification.md.
SHOCK_THICKNESS = {
    2: (0.208, "Alsmeyer"),
    3: (0.256, "DSMC"),
    3.8: (0.272, "Alsmeyer"),
    5: (0.237, "DSMC"),
    8: (0.191, "DSMC"),
}

# Mach 10 argon over a cylinder, by DSMC: Lofthouse, PhD thesis, University of Michigan (2008),
# tables 4.1 to 4.4. Diameter 0.3048 m, 2624 m/s, 200 K, wall 500 K; omega 0.734, d 3.595e-10 m at
# 1000 K.
# Kn: (number density in 1/m3, drag in N/m, peak heat flux in W/m2)
LOFTHOUSE = {
    0.25: (1.699e19, 2.092, 5926),
    0.05: (8.494e19, 8.866, 15850),
    0.01: (4.247e20, 40.02, 39130),
}

# Lid-driven cavity: u on x = 0.5 and v on y = 0.5. Ghia, Ghia and Shin, J. Comput. Phys. 48, 387
# (1982), tables I and II, as copied in github.com/barbagroup/PetIBM (commit be91f218).
# fmt: off
GHIA = {
    "y": [
        0.0547, 0.0625, 0.0703, 0.1016, 0.1719, 0.2813, 0.4531, 0.5, 0.6172, 0.7344, 0.8516,
        0.9531, 0.9609, 0.9688, 0.9766,
    ],
    "u100": [
        -0.03717, -0.04192, -0.04775, -0.06434, -0.1015, -0.15662, -0.2109, -0.20581, -0.13641,
        0.00332, 0.23151, 0.68717, 0.73722, 0.78871, 0.84123,
    ],
    "u1000": [
        -0.18109, -0.20196, -0.2222, -0.2973, -0.38289, -0.27805, -0.10648, -0.0608, 0.05702,
        0.18719, 0.33304, 0.46604, 0.51117, 0.57492, 0.65928,
    ],
    "x": [
        0.0625, 0.0703, 0.0781, 0.0938, 0.1563, 0.2266, 0.2344, 0.5, 0.8047, 0.8594, 0.9063,
        0.9453, 0.9531, 0.9609, 0.9688,
    ],
    "v100": [
        0.09233, 0.10091, 0.1089, 0.12317, 0.16077, 0.17507, 0.17527, 0.05454, -0.24533,
        -0.22445, -0.16914, -0.10313, -0.08864, -0.07391, -0.05906,
    ],
    "v1000": [
        0.27485, 0.29012, 0.30353, 0.32627, 0.37095, 0.33075, 0.32235, 0.02426, -0.31966,
        -0.42665, -0.5155, -0.39188, -0.33714, -0.27669, -0.21388,
    ],
}
# fmt: on

# Plane Poiseuille flow of a Shakhov gas between diffuse walls: the reduced flow rate
# G = 2 (mass flow) sqrt(R T/2)/(H^2 |dp/dx|), against delta. From Sharipov, J. Vac. Sci. Technol. A
# 17, 3062 (1999), by way of github.com/olegrog/latex (commit f73c767b), science/02_poiseuille.
POISEUILLE_FLOW = {
    0.04: 2.4,
    0.05: 2.306,
    0.08: 2.12,
    0.1: 2.038,
    0.2: 1.823,
    0.4: 1.651,
    0.5: 1.613,
    0.8: 1.561,
    1: 1.549,
    1.5: 1.565,
    2: 1.606,
    4: 1.855,
    5: 2,
    8: 2.456,
    10: 2.772,
    15: 3.577,
    20: 4.393,
}

# The coefficients of viscous slip and of thermal creep for that gas and wall as usually quoted
# after Sharipov. They were not checked against his paper.
VISCOUS_SLIP, THERMAL_CREEP = 1.018, 1.175

# Helium through a tube ten radii long, between the tanks of tests/geometry/tanks.geo, into vacuum:
# the flow over that of an orifice without collisions, against delta on the radius. By SPARTA, and
# at 1,000 by a Navier-Stokes solver. From Zhang, Wen and Wu, arXiv:2610.07658, table 1.
SHORT_TUBE = {1: 0.197, 10: 0.33, 100: 0.898, 1000: 1.267}

# The last of those by SU2 8.5, computed for this project: laminar and axisymmetric, with Roe's
# flux, no slip, Sutherland's law fitted to omega 0.66, and an outlet at the tube's end at a fifth
# of the tank's pressure. With lip = 0.003 and growth = 1.11; 0.006 and 1.22 give 1.392.
SHORT_TUBE_SU2 = 1.374

# Clausing's factor of a round tube, against its length over its radius.
CLAUSING = {1: 0.672, 2: 0.514, 10: 0.191}

# Nitrogen shocks, by Mach number: the temperature ahead, L* over the density's thickness, and the
# distance between the midpoints of rotational temperature and density in L*. Robben and Talbot,
# Phys. Fluids 9, 653 (1966), from github.com/Ehsan-Roohi/shock-velocity-distribution-populations
# (commit c022a7af).
ROBBEN_TALBOT = {7: (28.3, 0.158, 1.9), 12.9: (9.16, 0.167, 2.54)}

# Mach number, temperature, and the mean free path over the density's thickness: the steepest slope
# of the profile of Alsmeyer, J. Fluid Mech. 74, 497 (1976), as digitised in
# github.com/Ehsan-Roohi/JFM-2026-1283-rarefied-bow-shocks (commit f268d0af).
ALSMEYER_NITROGEN = 1.53, 300, 0.123

# A sphere in a ballistic range, and its shock's stand-off in radii. Nonaka et al., J. Thermophys.
# Heat Transfer 14, 225 (2000), from github.com/gdtk-uq/gdtk (commit 4a1401bd).
NONAKA = {"radius": 0.007, "speed": 3490, "pressure": 4850, "temperature": 293, "standoff": 0.112}
