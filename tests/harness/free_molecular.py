"""What a stream without collisions does to a flat face, in units of its density and R T."""

import math

import numpy as np
from scipy.integrate import quad
from scipy.special import i0e, i1e


def rice_mean(offset, variance):
    """The mean length of a plane normal vector whose mean has the length `offset`."""
    if variance == 0:
        return offset
    x = offset**2 / (4 * variance)
    return math.sqrt(math.pi * variance / 2) * ((1 + 2 * x) * i0e(x) + 2 * x * i1e(x))


def arriving(across, weight):
    """The flux of weight(normal speed), where the stream meets the face at the speed `across`."""

    def integrand(u):
        return u * weight(u) * math.exp(-((u - across) ** 2) / 2) / math.sqrt(2 * math.pi)

    return quad(integrand, max(0, across - 10), max(0, across) + 10)[0]


def maxwell_traction(velocity, inward, wall, accommodation):
    across = velocity @ inward
    mass, push = arriving(across, lambda u: 1), arriving(across, lambda u: u)
    pressure = (2 - accommodation) * push + accommodation * mass * math.sqrt(math.pi * wall / 2)
    return pressure * inward + accommodation * mass * (velocity - across * inward)


def cll_loads(across, along, wall, normal, momentum, internal=1, internal_dof=0):
    """The pressure, shear and heat flux on a wall of Cercignani and Lampis."""
    mass = arriving(across, lambda u: 1)
    pressure = arriving(across, lambda u: u + rice_mean(math.sqrt(1 - normal) * u, normal * wall))
    heat = normal * arriving(across, lambda u: u**2 / 2 - wall)
    heat += mass * momentum * (2 - momentum) * (along**2 / 2 + 1 - wall)
    heat += mass * internal * internal_dof / 2 * (1 - wall)
    return pressure, momentum * mass * along, heat


def box_loads(velocity, sides, center, wall, accommodation):
    """The force and the moment on a box about the origin, which may have no depth."""
    force, moment = np.zeros(3), np.zeros(3)
    for axis in range(3):
        for inward in (np.eye(3)[axis], -np.eye(3)[axis]):
            area = np.prod(np.delete(sides, axis))
            part = area * maxwell_traction(velocity, inward, wall, accommodation)
            force += part
            moment += np.cross(-inward * sides[axis] / 2 - center, part)
    return force, moment


def entering_molecules(random, velocity, low, high, count):
    """Places, velocities and mass fluxes of molecules that enter a box, `count` tries a side."""
    for axis in range(3):
        for sign, place in ((1, low[axis]), (-1, high[axis])):
            v = velocity + random.normal(size=(count, 3))
            v = v[sign * v[:, axis] > 0]
            x = random.uniform(low, high, v.shape)
            x[:, axis] = place
            yield x, v, np.prod(np.delete(high - low, axis)) * np.abs(v[:, axis]) / count


def traced_loads(boxes, velocity, center, wall, normal, momentum, count=500000):
    """The force and moment on boxes with CLL walls, with shadows and repeated reflections.

    `boxes` holds the two corners of each. It is the test-particle method.
    """
    random, loads = np.random.default_rng(1), np.zeros(6)
    corners = boxes.min(axis=(0, 1)) - 1e-6, boxes.max(axis=(0, 1)) + 1e-6
    for x, v, flux in entering_molecules(random, velocity, *corners, count):
        while len(x):
            planes = (boxes[:, :, None] - x) / v  # by box, corner, molecule and axis
            entries = planes.min(axis=1)
            times = entries.max(axis=2)
            times[(times <= 0) | (times >= planes.max(axis=1).min(axis=2))] = np.inf
            hits = np.flatnonzero(np.isfinite(times.min(axis=0)))
            first = times[:, hits].argmin(axis=0)
            across = np.eye(3, dtype=bool)[entries[first, hits].argmax(axis=1)]
            x, v, flux = x[hits] + times[first, hits, None] * v[hits], v[hits], flux[hits]
            scatter = random.normal(size=v.shape) * math.sqrt(wall * momentum * (2 - momentum))
            leaving = (1 - momentum) * v + scatter
            first, second = random.normal(size=(2, len(v))) * math.sqrt(normal * wall)
            speed = np.hypot(math.sqrt(1 - normal) * v[across] + first, second)
            leaving[across] = -np.sign(v[across]) * speed
            push = flux[:, None] * (v - leaving)
            loads += np.hstack([push, np.cross(x - center, push)]).sum(axis=0)
            x, v = x + 1e-9 * across * np.sign(leaving), leaving
    return loads[:3], loads[3:]
