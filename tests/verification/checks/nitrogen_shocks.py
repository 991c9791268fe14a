"""Normal shocks in nitrogen, whose rotation lags, compared with electron-beam measurements."""

import math

import numpy as np

from tests.harness import cases, exact
from tests.harness.discrete_velocities import Rotation, shakhov_shock
from tests.harness.hot_gas import BOLTZMANN, Gas
from tests.harness.program import run
from tests.verification.published import ALSMEYER_NITROGEN, ROBBEN_TALBOT
from tests.verification.table import Check, compare

GAS, GAMMA = Gas(("N2",)), 1.4
CONSTANT = BOLTZMANN / GAS.mass[0]


def viscosity(temperature):
    return GAS.viscosity(np.ones(1), temperature)


def profiles(folder, mach, temperature, unit, length, particles, steps, law, cells=160):
    """x over `unit`, and the fractions of the jumps of density and T_r in each later snapshot."""
    jump, heating = exact.rankine_hugoniot(mach, GAMMA)
    speed, size = mach * math.sqrt(GAMMA * CONSTANT * temperature), float(length * unit)
    ahead = {"density": 1e-4, "temperature": temperature, "speed": speed}
    behind = {"density": 1e-4 * jump, "temperature": temperature * heating, "speed": speed / jump}
    initial = {key: f"x<{size / 2} ? {ahead[key]} : {behind[key]}" for key in ahead}
    ends = {
        "left": {"type": "farfield", "state": ahead},
        "right": {"type": "farfield", "state": behind},
    }
    gas, time = {"species": ["N2"], "rotational_collision_number": law}, {"steps": steps}
    case = cases.tube(gas, cells, initial, time, size, ends, particles_per_cell=particles)
    results = run(folder, {**case, "output": {"every": steps // 100, "max_particles": 0}})
    grid, samples = np.linspace(-length / 4, length / 4, cells // 2), []
    for index in range(28, 100):
        state = results.snapshot(index)
        order = np.argsort(state.centers[:, 0])
        x = state.centers[order, 0] / unit
        density = (state["density"][order] / 1e-4 - 1) / (jump - 1)
        rotation = (state["rotational_temperature"][order] / temperature - 1) / (heating - 1)
        middle = length * (1 - density.mean())  # the shock wanders
        samples.append([np.interp(grid + middle, x, values) for values in (density, rotation)])
    return grid, np.array(samples)


def slope_and_lag(grid, samples):
    density, rotation = samples.mean(axis=0)
    middle = (density > 0.15) & (density < 0.85)
    inner = grid[(density > 0.3) & (density < 0.7)]
    slope = np.polyval(np.polyder(np.polyfit(grid[middle], density[middle], 3)), inner).max()
    halves = [np.interp(0.5, np.maximum.accumulate(f), grid) for f in (density, rotation)]
    return slope, halves[0] - halves[1]


def with_noise(grid, samples):
    parts = [slope_and_lag(grid, part) for part in np.array_split(samples, 6)]
    return zip(slope_and_lag(grid, samples), np.std(parts, axis=0, ddof=1) / 6**0.5)


def same_model(mach, temperature, unit, ours):
    """Parker's law and the solver's kinetic model, by discrete velocities."""
    molecules, own = np.array([1e-4 / GAS.mass[0]]), viscosity(temperature)

    def time(heating):
        t = temperature * np.linspace(0.9, 1.1 * heating.max(), 30)
        rates = [GAS.relaxation_rates(molecules, each)[0] * viscosity(each) for each in t]
        return np.interp(temperature * heating, t, 1e-4 * CONSTANT * t / rates)

    diffusion = GAS.diffusion(temperature)[0, 0] * GAS.mass[0] / own
    scaled = own / (1e-4 * math.sqrt(CONSTANT * temperature) * unit)
    x, density, rotation = shakhov_shock(
        mach, scaled, GAS.omega[0, 0], length=50, sweeps=1000, rotation=Rotation(time, diffusion)
    )
    jump, heating = exact.rankine_hugoniot(mach, GAMMA)
    theirs = slope_and_lag(
        x, np.array([[(density - 1) / (jump - 1), (rotation - 1) / (heating - 1)]])
    )
    for name, (value, noise), reference in zip(("inverse thickness", "lead"), ours, theirs):
        yield compare(f"{name} (discrete velocities)", value, reference, 0.08, noise)


def robben_talbot(folder, mach, law):
    """L* is the viscosity at the sonic temperature over the mass flux."""
    temperature, *measured = ROBBEN_TALBOT[mach]
    sonic = temperature * (2 + (GAMMA - 1) * mach**2) / (GAMMA + 1)
    unit = viscosity(sonic) / (1e-4 * mach * math.sqrt(GAMMA * CONSTANT * temperature))
    ours = list(with_noise(*profiles(folder, mach, temperature, unit, 70, 500, 6000, law)))
    names = ("L* over the density's thickness", "lead of rotation over density, L*")
    for name, (value, noise), reference in zip(names, ours, measured):
        yield compare(name, value, reference, 0.15, noise)
    if law == "parker":
        yield from same_model(mach, temperature, unit, ours)


def alsmeyer(folder, law):
    mach, temperature, measured = ALSMEYER_NITROGEN
    unit = 16 * viscosity(temperature) / (5e-4 * math.sqrt(2 * math.pi * CONSTANT * temperature))
    samples = profiles(folder, mach, temperature, unit, 60, 2000, 4000, law, cells=100)
    (value, noise), _ = with_noise(*samples)
    yield compare("lambda over the density's thickness", value, measured, 0.15, noise)
    if law == "parker":
        yield from same_model(mach, temperature, unit, [(value, noise)])


LAWS = ("parker", "variable")

CHECKS = [
    *(
        Check(f"nitrogen-shock-mach{mach}-{law}", robben_talbot, {"mach": mach, "law": law})
        for law in LAWS
        for mach in ROBBEN_TALBOT
    ),
    *(Check(f"nitrogen-shock-mach1.53-{law}", alsmeyer, {"law": law}) for law in LAWS),
]
