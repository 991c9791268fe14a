"""Compares a solution with its twin's."""

import numpy as np
from scipy.spatial import cKDTree

from tests.hunt import loads
from tests.hunt.bounds import driving_speed, thermal_speed
from tests.hunt.finding import SIGMAS, VAGUE, Finding, Undecided, worst

HYSTERESIS = 0.01  # of the loads: noise decides whether a cell at the switch keeps particles


def counterparts(state, other, twin):
    """For each cell, the twin's cell that it became."""
    here, there = (np.mean(s.corners, axis=1) for s in (state, other))
    dimension = 3 if here[:, 2].any() else 2
    there = there @ twin.turn / twin.scale
    return cKDTree(there[:, :dimension]).query(here[:, :dimension])[1]


def compare_cells(first, second, twin):
    """For runs without particles of the same discrete equations."""
    case, state, other = first.case, first.snapshots[-1], second.snapshots[-1]
    cells = counterparts(state, other, twin)
    slip = np.linalg.norm(other["velocity"][cells] @ twin.turn - state["velocity"], axis=1)
    differences = [
        other["density"][cells] * twin.scale / state["density"] - 1,
        other["temperature"][cells] / state["temperature"] - 1,
        slip / (driving_speed(case) + thermal_speed(case)),
    ]
    # A cell that empties keeps the round-off of what it held, which there exceeds the tolerance.
    filled = state["density"] > 1e-7 * np.median(state["density"])
    greatest = np.abs(differences)[:, filled].max() if filled.any() else np.nan
    return [Finding(f"{case.twin} twin's cells", greatest, twin.tight)]


def compare_loads(first, second, twin, repeats=()):
    """Each wall's force and heat, as fractions of those on all walls.

    Standard errors take an unsteady flow for noise. `repeats` of the first with other seeds tell
    the two apart.
    """
    case, check = first.case, f"{first.case.twin} twin"
    if twin.needs_steady and not (loads.is_settled(first) and loads.is_settled(second)):
        return [Undecided(check, "not settled")]
    findings, clear, allowance = [], False, twin.allowance
    if case.twin == "stepping":  # free flight is exact for any dt
        allowance *= min(1, max(s.mean["dt_over_tau"].max() for s in (first, second)))
    for kind in ("force", "heat"):
        size = loads.size(first, kind)
        noises = []
        for name in case.walls:
            mine, my_error = loads.total(first, name, kind)
            theirs, their_error = loads.total(second, name, kind)
            theirs = (theirs @ twin.turn if kind == "force" else theirs) / twin.loads
            error = np.hypot(my_error, their_error / twin.loads)
            if repeats:
                error = min(error, np.sqrt(2) * loads.scatter([first, *repeats], name, kind))
            noises.append(SIGMAS * error / size)
            difference = np.linalg.norm(mine - theirs) / size
            limit = noises[-1] + HYSTERESIS + allowance
            findings.append(Finding(f"{check}'s {kind}", difference, limit))
        # The force in a closed domain is mostly the pressure at rest, which says little.
        clear |= (max(noises) + HYSTERESIS) * size < VAGUE * loads.size(first, kind, gauge=True)
    return worst(findings) + [Undecided(check, "too noisy")] * (not clear)
