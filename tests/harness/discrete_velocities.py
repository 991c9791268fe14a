"""A normal shock of the Shakhov equation by discrete velocities: another method for the same
model."""

import numpy as np

from tests.harness.exact import rankine_hugoniot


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


def shakhov_shock(mach, viscosity, omega, prandtl=2 / 3, length=80, nodes=400, sweeps=500):
    """Returns x, density and temperature. The gas ahead has density, temperature and R equal to
    1."""
    jump, heating = rankine_hugoniot(mach, 5 / 3)
    speed = mach * np.sqrt(5 / 3)
    reach = max(speed + 6, 6 * np.sqrt(heating) + speed / jump)
    half = int(reach / 0.5)
    u = (np.arange(-half, half) + 0.5) * 0.5
    x = np.linspace(-0.6 * length, 0.4 * length, nodes)
    fraction = (1 + np.tanh(x / 2)) / 2
    density = 1 + fraction * (jump - 1)
    state = density, speed / density, 1 + fraction * (heating - 1), np.zeros(nodes)
    f = _target(u, *state, prandtl)
    for _ in range(sweeps):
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
    return x, state[0], state[2]
