"""The race: the processor time from a cold start to the drag within 2% and the nose's heat flux
within 5%, each of the code's own resolved answer, on seven of eight seeds."""

import numpy as np

from tests.bench import rivals
from tests.bench.entries import COURSES
from tests.bench.sooner import timed
from viz.results import Results

SEEDS, MAY_FAIL, ALLOWED = range(201, 209), 1, (2, 5)


def our_loads(results, deck):
    ((name, totals),) = results.summary["walls"].items()
    table = results.wall(name)
    if name == "cylinder":
        nose = np.arctan2(table["y"], -table["x"]) < np.radians(rivals.NOSE_DEGREES)
        drag = totals["force"][0]
        if deck == "air":  # up to the shoulder
            angle = np.arctan2(table["y"], -table["x"])
            front = np.clip(np.pi / 2 - angle + table["area"] / 2, 0, table["area"])
            drag = front @ (table["pressure"] * np.cos(angle) + table["shear_x"])
    else:
        nose = (np.hypot(table["y"], table["z"]) < rivals.NOSE_RADIUS) & (table["x"] < 1)
        drag = np.dot(totals["force"][:2], rivals.APOLLO_STREAM)
    return drag, np.average(table["heat_flux"][nose], weights=table["area"][nose])


def solve(folder, options, course, code, settings, seed):
    """The seconds, the drag and the nose's heat flux."""
    if code == "augkwp":
        seconds, _ = timed(folder / str(seed), course.case, {**settings, "method.seed": seed})
        return seconds, *our_loads(Results(folder / str(seed) / "out"), course.deck)
    program = getattr(options, code)
    seconds, blocks = rivals.solve(program, folder, course.deck, {**settings, "seed": seed})
    return seconds, *blocks.mean(axis=0)


def starters(options):
    for k, course in enumerate(COURSES):
        for code, entry in course.entries.items():
            if options.course in course.name and (code == "augkwp" or getattr(options, code)):
                yield f"{code}{k}", course, code, entry


def race(folder, options):
    """An entry that has failed too often is stopped. Its time is then only a bound."""
    for place, course, code, entry in starters(options):
        times, errors, failures = [], [], 0
        for seed in SEEDS:
            seconds, *loads = solve(folder / place, options, course, code, entry.settings, seed)
            times.append(seconds)
            errors.append(100 * (np.divide(loads, entry.resolved) - 1))
            failures += (abs(errors[-1]) > ALLOWED).any()
            if failures > MAY_FAIL:
                break
        finished = failures <= MAY_FAIL
        yield f"{course.name}: {code}{'' if finished else ' does not finish in'}", times, "s"
        yield "the seeds that pass", [len(times) - failures], f"of {len(times)}"
        for load, column in zip(("drag", "nose heat flux"), np.transpose(errors)):
            yield f"its error in {load}", column, "%"
        if code == "augkwp":
            ours = np.mean(times) if finished else np.nan
        else:
            yield f"its time over ours{'' if finished else ', at least'}", [
                np.mean(times) / ours
            ], ""


def resolved(folder, options):
    for place, course, code, entry in starters(options):
        if entry.resolving:
            _, drag, heat = solve(folder / place, options, course, code, entry.resolving, 1)
            yield f"{course.name}: {code}, drag", [drag], "N"
            yield "its nose heat flux", [heat], "W/m2"
