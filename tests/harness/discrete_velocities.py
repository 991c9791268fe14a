"""A normal shock of the Shakhov equation by discrete velocities: another method for the same
model."""

from dataclasses import dataclass
from typing import Callable

import numpy as np

from tests.harness.exact import rankine_hugoniot


@dataclass
class Rotation:
    """Of a diatomic gas."""

    time: Callable  # Z tau_c over mu/p, from the temperature
    diffusion: float  # rho D/mu


def _target(u, density, velocity, theta, heat_flux, prandtl):
    """The Shakhov distribution, integrated over the transverse velocities with weights 1 and v^2 +
    w^2."""
    c = u - velocity[:, None]
    square = c**2 / theta[:, None]
    maxwellian = (density / np.sqrt(2 * np.pi * theta))[:, None] * np.exp(-square / 2)
    skew = ((1 - prandtl) * heat_flux / (5 * density * theta**2))[:, None] * c
    return np.array(
        [
            maxwellian * (1 + skew * (square - 3)),
            2 * theta[:, None] * maxwellian * (1 + skew * (square - 1)),
        ]
    )


def _moments(u, f):
    du = u[1] - u[0]
    density = f[0].sum(axis=1) * du
    velocity = f[0] @ u * du / density
    c = u - velocity[:, None]
    energy = c**2 * f[0] + f[1]
    return (
        density,
        velocity,
        energy.sum(axis=1) * du / (3 * density),
        (c * energy).sum(axis=1) * du / 2,
    )


def _rotating_target(u, f, state, prandtl, rotation):
    """The third distribution is the energy of rotation. Collisions leave what Jeans's equation
    makes of it in the time mu/p, and a part of its flux."""
    density, velocity, theta, heat_flux = state
    c, du = u - velocity[:, None], u[1] - u[0]
    energy, flux = f[2].sum(axis=1) * du / density, (c * f[2]).sum(axis=1) * du / density
    # The sweeps diverge if it is faster than 1, as it is only in the cold gas far ahead.
    gain = (theta - energy) / np.maximum(rotation.time(theta), 1)
    theta = theta - gain / 1.5
    target = _target(u, density, velocity, theta, heat_flux, prandtl)
    kept = c * ((1 - 1 / rotation.diffusion) * flux / theta)[:, None]
    maxwellian = _target(u, density, velocity, theta, heat_flux, 1)[0]
    return np.array([*target, (energy + gain)[:, None] * target[0] + kept * maxwellian])


def shakhov_shock(
    mach, viscosity, omega, prandtl=2 / 3, length=80, nodes=400, sweeps=500, rotation=None
):
    """Returns x, density and temperature, which is that of rotation if there is any. The gas ahead
    has density, temperature and R equal to 1."""
    gamma = 7 / 5 if rotation else 5 / 3
    jump, heating = rankine_hugoniot(mach, gamma)
    speed = mach * np.sqrt(gamma)
    reach = max(speed + 6, 6 * np.sqrt(heating) + speed / jump)
    half = int(reach / 0.5)
    u = (np.arange(-half, half) + 0.5) * 0.5
    x = np.linspace(-0.6 * length, 0.4 * length, nodes)
    fraction = (1 + np.tanh(x / 2)) / 2
    density = 1 + fraction * (jump - 1)
    state = density, speed / density, 1 + fraction * (heating - 1), np.zeros(nodes)
    f = _target(u, *state, prandtl)
    if rotation:
        f = np.array([*f, f[1] / 2])
    for _ in range(sweeps):
        if rotation:
            target = _rotating_target(u, f, state, prandtl, rotation)
        else:
            target = _target(u, *state, prandtl)
        rate = state[0] * state[2] ** (1 - omega) / viscosity
        # Along each characteristic, exactly, with the target linear between nodes.
        depth = (rate[1:] + rate[:-1])[:, None] / 2 * (x[1] - x[0]) / np.abs(u)
        kept, mean = np.exp(-depth), -np.expm1(-depth) / depth
        for side, way in ((slice(half, None), 1), (slice(None, half), -1)):
            g, k, m = target[:, ::way, side], kept[::way, side], mean[::way, side]
            gained = (1 - m) * g[:, 1:] + (m - k) * g[:, :-1]
            along = f[:, ::way, side]
            for i in range(nodes - 1):
                along[:, i + 1] = k[i] * along[:, i] + gained[:, i]
        state = _moments(u, f)
    return x, state[0], f[2].sum(axis=1) / f[0].sum(axis=1) if rotation else state[2]
