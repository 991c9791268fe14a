"""Exact solutions, in units where R = 1."""

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import erfc


def riemann_shock_tube(speed, left, right, gamma):
    """Density, velocity and pressure at x/t = speed, for (density, pressure) at rest on each side.

    The left pressure is the higher, so a rarefaction runs left and a shock right.
    """
    (rho_l, p_l), (rho_r, p_r) = left, right
    a_l, ratio = np.sqrt(gamma * p_l / rho_l), (gamma - 1) / (gamma + 1)

    def behind_fan(p):
        return 2 * a_l / (gamma - 1) * (1 - (p / p_l) ** ((gamma - 1) / (2 * gamma)))

    def behind_shock(p):
        return (p - p_r) * np.sqrt((1 - ratio) / (rho_r * (p + ratio * p_r)))

    p_mid = brentq(lambda p: behind_fan(p) - behind_shock(p), p_r, p_l, xtol=1e-14)
    u_mid = behind_fan(p_mid)
    rho_shocked = rho_r * (p_mid + ratio * p_r) / (p_r + ratio * p_mid)
    shocked = speed > u_mid
    ahead = speed > u_mid * rho_shocked / (rho_shocked - rho_r)
    velocity = np.clip(2 * (a_l + speed) / (gamma + 1), 0, u_mid)
    density = rho_l * (1 - (gamma - 1) * velocity / (2 * a_l)) ** (2 / (gamma - 1))
    pressure = p_l * (density / rho_l) ** gamma
    return (
        np.where(ahead, rho_r, np.where(shocked, rho_shocked, density)),
        np.where(ahead, 0, velocity),
        np.where(ahead, p_r, pressure),
    )


def collisionless_shock_tube(speed, left, right):
    """The same without collisions, for a monatomic gas: each side's molecules stream freely."""
    mass = momentum = energy = 0
    for (rho, p), sign in ((left, 1), (right, -1)):
        theta = p / rho
        cdf = erfc(sign * speed / np.sqrt(2 * theta)) / 2
        flux = sign * np.sqrt(theta / (2 * np.pi)) * np.exp(-(speed**2) / (2 * theta))
        mass = mass + rho * cdf
        momentum = momentum + rho * flux
        energy = energy + rho * (3 * theta * cdf + speed * flux) / 2
    return mass, momentum / mass, (2 * energy - momentum**2 / mass) / 3


def rankine_hugoniot(mach, gamma):
    """The ratios of density and of temperature across a normal shock."""
    density = (gamma + 1) * mach**2 / ((gamma - 1) * mach**2 + 2)
    return density, (2 * gamma * mach**2 - (gamma - 1)) / (gamma + 1) / density


def pitot_coefficient(mach, gamma=5 / 3):
    """Rayleigh's formula for the pressure at a blunt nose, as cp."""
    shock = (gamma + 1) ** 2 * mach**2 / (4 * gamma * mach**2 - 2 * (gamma - 1))
    ratio = shock ** (gamma / (gamma - 1)) * (2 * gamma * mach**2 + 1 - gamma) / (gamma + 1)
    return (ratio - 1) / (gamma * mach**2 / 2)


def free_molecular_pressure(across, wall_temperature):
    """On a diffuse wall that a stream of density and temperature 1 meets at the speed `across`."""
    cdf = erfc(-across / np.sqrt(2)) / 2
    mass = across * cdf + np.exp(-(across**2) / 2) / np.sqrt(2 * np.pi)
    return across * mass + cdf + mass * np.sqrt(np.pi * wall_temperature / 2)


def free_molecular_loads(speed, wall_temperature, accommodation, sphere):
    """Drag and heat of a body of radius 1 in a monatomic stream of density and temperature 1.

    For a cylinder they are those of one half, per unit depth.
    """

    def loads(angle):
        across, along = speed * np.cos(angle), speed * np.sin(angle)
        cdf = erfc(-across / np.sqrt(2)) / 2
        mass = across * cdf + np.exp(-(across**2) / 2) / np.sqrt(2 * np.pi)
        normal_momentum = across * mass + cdf
        energy = (mass * (speed**2 + 4) + across * cdf) / 2
        emitted = mass * np.sqrt(np.pi * wall_temperature / 2)
        pressure = (2 - accommodation) * normal_momentum + accommodation * emitted
        drag = pressure * np.cos(angle) + accommodation * mass * along * np.sin(angle)
        heat = accommodation * (energy - 2 * wall_temperature * mass)
        return np.array([drag, heat]) * (2 * np.pi * np.sin(angle) if sphere else 1)

    return [quad(lambda angle: loads(angle)[k], 0, np.pi)[0] for k in range(2)]
