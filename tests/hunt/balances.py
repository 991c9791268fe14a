"""Balances of mass, momentum, energy and angular momentum in closed domains."""

import numpy as np
from scipy.linalg import null_space

from tests.hunt import loads
from tests.hunt.bounds import driving_speed
from tests.hunt.finding import SIGMAS, VAGUE, Finding, Undecided

ROUND_OFF = 1e-11  # of the gas's content
PRINTED = 1e-8  # loads are written with nine digits
STEADY = 0.01  # of the loads that should cancel


def masses(state):
    return state["density"] * state["volume"]


def momentum(state):
    return masses(state) @ state["velocity"]


def energy(case, state):
    specific = case.cv * state["temperature"] + (state["velocity"] ** 2).sum(axis=1) / 2
    return masses(state) @ specific


def free_directions(case):
    """Those in which only walls push the gas, as rows."""
    if case.axisymmetric:
        return np.eye(3)[:1]
    mirrors = case.mesh.normals(case.others)
    return null_space(mirrors, rcond=1e-6).T if len(mirrors) else np.eye(3)


def relative(check, error, limit, scale):
    return Finding(check, error / scale, limit / scale)


def check_mass(solution):
    totals = np.array([masses(state).sum() for state in solution.snapshots])
    if solution.case.stepping == "global":
        return Finding("mass balance", np.abs(totals / totals[0] - 1).max(), ROUND_OFF)
    # Local steps restore the mass every tenth step, and one of any ten rows falls on such a step.
    errors = np.abs(solution.history["mass"][-10:] / totals[0] - 1)
    return Finding("mass balance", errors.min(), ROUND_OFF)


def impulses(solution, name, keys):
    """What a wall took between the rows of the history, a row for each."""
    history = solution.history
    spans = np.diff(history["time"], prepend=0)
    rates = np.column_stack([history[f"{name}.{key}"] for key in keys])
    return (rates * spans[:, None])[spans > 0]


def check_momentum(solution):
    case, first, last = solution.case, solution.snapshots[0], solution.snapshots[-1]
    given = np.vstack([impulses(solution, name, loads.COLUMNS["force"]) for name in case.walls])
    error = free_directions(case) @ (momentum(last) - momentum(first) + given.sum(axis=0))
    content = masses(first).sum() * case.sound_speed(case.temperature)
    limit = ROUND_OFF * content + PRINTED * np.abs(given).sum()
    return relative("momentum balance", np.linalg.norm(error), limit, content)


def check_energy(solution):
    """Over the whole run; but the history has no torque, so over the averages if there is swirl."""
    case, start, given = solution.case, 0, []
    if case.swirls:
        start = solution.middle
        span = solution.times[-1] - solution.times[start]
        for name, table in solution.tables.items():
            given += [span * table["area"] * table["heat_flux"]]
            given += [span * table["area"] * (loads.shear(table) @ case.walls[name].velocity)]
    else:
        for name, wall in case.walls.items():
            terms = impulses(solution, name, ("heat", "force_x", "force_y", "force_z"))
            given.append((terms * (1, *wall.velocity)).ravel())
    given = np.concatenate(given)
    before, after = (energy(case, solution.snapshots[k]) for k in (start, -1))
    limit = ROUND_OFF * max(before, after) + PRINTED * np.abs(given).sum()
    return relative("energy balance", abs(after - before + given.sum()), limit, before)


def check_angular_momentum(solution):
    """About the axis, over the averages."""
    case, before, after = solution.case, solution.snapshots[solution.middle], solution.snapshots[-1]
    heights = np.array(before.corners)[:, :, 1]
    radius, width = heights.mean(axis=1), np.ptp(heights, axis=1)
    change = radius @ (
        masses(after) * after["velocity"][:, 2] - masses(before) * before["velocity"][:, 2]
    )
    torque = sum(t["area"] @ (t["y"] * t["shear_z"]) for t in solution.tables.values())
    span = solution.times[-1] - solution.times[solution.middle]
    mass, speed = masses(solution.mean), driving_speed(case)
    # Cell means do not say where in the cell the swirl is, nor where its particles are put.
    limit = speed * mass @ width**2 / (6 * case.length)
    flights = solution.summary["particle_steps"] / solution.summary["cells"]
    kicks = (mass * width / case.particles) ** 2 @ solution.mean["temperature"] * case.gas_constant
    limit += SIGMAS * np.sqrt(flights * kicks / 12)
    gross = sum(t["area"] @ np.abs(t["y"] * t["shear_z"]) for t in solution.tables.values())
    content = speed * mass @ radius**2 / case.length + gross * span
    check = "angular momentum balance"
    finding = relative(check, abs(change + torque * span), limit, content)
    return [finding] + [Undecided(check, "too noisy")] * int(finding.limit > VAGUE)


def check_steady(solution):
    """With local steps, what the walls give must add up to nothing."""
    if not loads.is_settled(solution):
        return [Undecided("steady balance", "not settled")]
    case, before, after = solution.case, solution.snapshots[solution.middle], solution.snapshots[-1]
    # No cell's step is shorter than the clock's, so the gas stores less than these rates.
    span = solution.times[-1] - solution.times[solution.middle]
    free = free_directions(case)
    stored_heat = abs(energy(case, after) - energy(case, before)) / span
    stored_force = np.linalg.norm(free @ (momentum(after) - momentum(before))) / span
    heats, heat_errors = zip(*(loads.total(solution, name, "heat") for name in case.walls))
    forces, force_errors = zip(*(loads.total(solution, name, "force") for name in case.walls))
    works = [loads.work(solution, name) for name in case.walls]
    work_errors = [
        np.linalg.norm(table["area"] * table[f"shear_{axis}_stderr"]) * speed
        for name, table in solution.tables.items()
        for axis, speed in zip("xyz", case.walls[name].velocity)
    ]
    power = loads.size(solution, "heat") + np.abs(works).sum()
    power_noise = SIGMAS * np.linalg.norm([*heat_errors, *work_errors]) + stored_heat
    push = loads.size(solution, "force", gauge=True)
    push_limit = SIGMAS * np.linalg.norm(force_errors) + stored_force + STEADY * push
    net_power, net_force = abs(np.sum(heats) + sum(works)), free @ np.sum(forces, axis=0)
    findings = [
        relative("steady energy balance", net_power, power_noise + STEADY * power, power),
        relative("steady force balance", np.linalg.norm(net_force), push_limit, push),
    ]
    return findings + [Undecided("steady balance", "too noisy")] * int(power_noise > VAGUE * power)


def check_balances(solution):
    case = solution.case
    if not case.closed:
        return []
    findings = [check_mass(solution)]
    if case.stepping == "global":
        findings += [check_momentum(solution), check_energy(solution)]
        if case.swirls:
            findings += check_angular_momentum(solution)
    elif case.steady:
        findings += check_steady(solution)
    return findings
