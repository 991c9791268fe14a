"""Bounds on speed, temperature and repairs. docs/hunt.md gives their grounds."""

from dataclasses import dataclass

import numpy as np

from tests.hunt.finding import SIGMAS, Finding, worst

OVERSHOOT = 0.1  # of the range that physics allows, for a limited second-order scheme
TRANSIENT_PARTICLES = 20
REPAIRED_FRACTION = 1e-3


@dataclass
class Limits:
    speed: float
    coldest: float
    hottest: float


def driving_speed(case):
    """Of the stream, the walls or the gas at the start, or what a burst diaphragm can give."""
    speeds = [np.linalg.norm(wall.velocity) for wall in case.walls.values()]
    speeds += [np.linalg.norm(case.stream or 0), abs(case.spin) * case.length]
    if case.burst:
        escape = 2 * case.sound_speed(case.temperature) / (case.gamma - 1)
        speeds.append(escape * (1 - case.burst[1] ** ((1 - case.gamma) / (2 * case.gamma))))
    return max(speeds)


def given_temperatures(case):
    given = [case.temperature, *(wall.temperature for wall in case.walls.values())]
    return min(given), max(given)


def thermal_speed(case):
    """The most that a wall's sudden heating or cooling sets moving."""
    cold, hot = given_temperatures(case)
    return case.sound_speed(hot) * (1 - cold / hot)


def speed_up(case):
    """How much faster than its cause a slow flow may be."""
    if not case.closed:
        return 4
    mach = driving_speed(case) / case.sound_speed(case.temperature)
    return 2 if case.burst or case.swirls else min(2, 1 + mach)


def limits(case, averaged):
    gamma, drive, thermal = case.gamma, driving_speed(case), thermal_speed(case)
    cold, hot = given_temperatures(case)
    blows = 1 if averaged else 2

    def stopped(temperature, speed):
        sound_wave = (gamma - 1) * temperature * speed / case.sound_speed(temperature)
        return temperature + blows * (sound_wave + speed**2 / (2 * case.cv))

    def expanded(temperature, speed):
        fall = (gamma - 1) / 2 * max(2, speed_up(case)) * speed / case.sound_speed(temperature)
        return temperature * max(0, 1 - fall) ** 2

    hottest = max(stopped(hot, drive), stopped(case.temperature, drive + thermal * (not averaged)))
    coldest = min(expanded(cold, drive), expanded(case.temperature, drive + thermal))
    escape = drive + 2 * case.sound_speed(hot) / (gamma - 1)
    return Limits(
        (1 + OVERSHOOT) * min(speed_up(case) * drive + thermal, escape),
        coldest * (1 - OVERSHOOT * (1 - coldest / hottest)),
        hottest + OVERSHOOT * (hottest - coldest),
    )


def renewals(solution):
    """At least how often each cell's particles are replaced while the averages are taken."""
    corners = np.array(solution.mean.corners)
    first, second = np.triu_indices(corners.shape[1], 1)
    spans = np.linalg.norm(corners[:, first] - corners[:, second], axis=2)
    thickness = spans.min(axis=1) if solution.case.stepping == "local" else spans.min()
    return np.maximum(1, 0.1 * solution.summary["averaged_steps"] * thickness / spans.max(axis=1))


def samples(solution, state):
    """The independent molecules that each cell's state rests on."""
    if not solution.has_particles:
        return np.full(len(state.centers), np.inf)
    case, averaged = solution.case, state is solution.mean
    most = case.particles if averaged or case.stepping == "global" else TRANSIENT_PARTICLES
    ratio = np.clip(state["particle_ratio"], 1e-9, 1)
    count = np.where(state["particle_count"] > 0, state["particle_count"] / ratio**2, most)
    # Unequal weights halve the count. Wave cells take up the noise of their neighbours.
    return np.maximum(1, np.minimum(count, most) / 2) * (renewals(solution) if averaged else 1)


def check_state(solution, state):
    case, averaged = solution.case, state is solution.mean
    allowed, count = limits(case, averaged), samples(solution, state)
    tail = SIGMAS**2 / 2 / (3 * count)  # Laurent and Massart's bounds on chi-squared
    above, below = 1 + 2 * np.sqrt(tail) + 2 * tail, np.maximum(0, 1 - 2 * np.sqrt(tail))
    scatter = SIGMAS * np.sqrt(case.gas_constant * limits(case, True).hottest / count)
    temperature, speed = state["temperature"], np.linalg.norm(state["velocity"], axis=1)
    start = case.temperature
    for check, measured, limit, unit in (
        ("speed", speed, allowed.speed + scatter, " m/s"),
        ("temperature", temperature, allowed.hottest * above, " K"),
        ("cooling", start - temperature, start - allowed.coldest * below, " K"),
    ):
        cell = np.argmax(measured / limit)
        yield Finding("mean " * averaged + check, measured[cell], limit[cell], unit)
    yield Finding("cells without gas", np.sum(~(state["density"] > 0)), 0)


def check_bounds(solution):
    case, summary = solution.case, solution.summary
    states = [*solution.snapshots, solution.mean]
    gentle = driving_speed(case) + thermal_speed(case) < 0.3 * case.sound_speed(case.temperature)
    repaired = summary["repairs"] / (summary["steps"] * summary["cells"])
    excused = 0 if gentle and not solution.has_particles else REPAIRED_FRACTION
    return [
        *worst(finding for state in states for finding in check_state(solution, state)),
        Finding("repaired fraction", repaired, excused),
    ]
