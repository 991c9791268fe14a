"""The averaged loads of a solution: their sizes, their noise and whether they have settled."""

import numpy as np

from tests.hunt.case import HISTORY_ROWS

COLUMNS = {"force": ("force_x", "force_y", "force_z"), "heat": ("heat",)}
AVERAGED = slice(-HISTORY_ROWS // 2, None)
DRIFT = 0.02  # of a load's size, across the averages
DRIFT_SIGMAS = 5


def shear(table):
    return np.column_stack([table[f"shear_{axis}"] for axis in "xyz"])


def work(solution, name):
    """The power that the gas gives to a moving wall."""
    table = solution.tables[name]
    return table["area"] @ shear(table) @ solution.case.walls[name].velocity


def total(solution, name, kind):
    """A wall's force or heat as a vector, and the length of its standard error."""
    wall = solution.summary["walls"][name]
    error = np.array(wall["stderr"][kind], dtype=float)
    return np.atleast_1d(np.array(wall[kind], dtype=float)), np.linalg.norm(error)


def size(solution, kind, gauge=False):
    """The load on all walls if no part of it cancelled another. Pressure counts from the free
    stream's; in a closed domain from zero, or with `gauge` from its mean."""
    pressure = solution.snapshots[0]["pressure"][0]
    if solution.case.closed:
        pressure = gauge * np.average(solution.mean["pressure"], weights=solution.mean["volume"])
    gross = 0
    for table in solution.tables.values():
        stress = np.abs(table["pressure"] - pressure) + np.linalg.norm(shear(table), axis=1)
        gross += table["area"] @ (stress if kind == "force" else np.abs(table["heat_flux"]))
    return gross


def scatter(solutions, name, kind):
    """Between runs with different seeds, of one row of the history. A mean of rows has no more."""
    rows = [[s.history[f"{name}.{key}"][AVERAGED] for key in COLUMNS[kind]] for s in solutions]
    return np.sqrt(np.var(rows, axis=0, ddof=1).sum(axis=0).mean())


def drifts(series, scale):
    """Whether a straight line through the averaged rows climbs by more than noise explains."""
    values = series[AVERAGED]
    place = np.linspace(-0.5, 0.5, len(values))
    climb = place @ values / (place @ place)
    noise = np.std(values - climb * place, ddof=2)
    return abs(climb) > max(DRIFT * scale, DRIFT_SIGMAS * noise / np.linalg.norm(place))


def is_settled(solution):
    history, walls = solution.history, solution.case.walls
    series = [(history[key], history[key][-1]) for key in ("mass", "energy")]
    for kind, keys in COLUMNS.items():
        scale = size(solution, kind)
        series += [(history[f"{name}.{key}"], scale) for name in walls for key in keys]
    return not any(drifts(*pair) for pair in series)
