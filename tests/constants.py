"""What half and twice a tuning constant do to the loads on two cylinders.

Usage: python3 -m tests.constants [NAME...]. It builds a copy of the solver that takes those
constants from the environment, in output/constants.
"""

import math
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from tests.harness.program import CASES, ROOT, run

FOLDER = ROOT / "output" / "constants"
LIMITS = ("src/kinetic/limits.h", "src/solver/limits.h")

# These keep something positive, and so must stay under 1.
UNDER_ONE = ("greatest_weight_change", "greatest_change", "steepest_fall", "greatest_fall")
BIASING = """
    collisionless_dt_over_tau least_sample least_converted_wave greatest_stress greatest_heat_flux
    smooth_difference greatest_change quadratic_factor steepest_fall greatest_weight_change
    heavy_particle crowded_cell greatest_stretch greatest_partial_stretch least_renewal
    source_reach least_disturbance greatest_fall least_interface_pressure fast_rate
""".split()

# The steps to the steady flow; those for a change to settle; and those that are averaged.
STEPS = {"kn0.1": (3000, 700, 1500), "kn0.01": (5000, 1500, 2500)}


def build(names):
    """Returns the program, and the constants' values."""
    copy, values = FOLDER / "source", {}
    shutil.copytree(
        ROOT, copy, ignore=shutil.ignore_patterns(".*", "build", "output"), dirs_exist_ok=True
    )
    shutil.copytree(ROOT / "src", copy / "src", dirs_exist_ok=True)  # it has an `output` too
    for path in LIMITS:
        text = (copy / path).read_text().replace("static const double", "static double")
        text += "#include <stdlib.h>\n"
        for name in names:
            if match := re.search(rf"\b{name} = ([\d.e-]+)[,;]", text):
                values[name] = float(match[1])
                text += f"__attribute__((constructor)) static void set_{name}(void) {{"
                text += f'if (getenv("{name}")) {name} = atof(getenv("{name}")); }}\n'
        (copy / path).write_text(text)
    options = ["-DAUGKWP_PARAVIEW=OFF", "-DBUILD_TESTING=OFF", "-DCMAKE_C_FLAGS=-w", "-GNinja"]
    for words in (["-S", copy, "-B", FOLDER / "build", *options], ["--build", FOLDER / "build"]):
        subprocess.run(["cmake", *words], check=True, stdout=subprocess.DEVNULL)
    return FOLDER / "build" / "augkwp", values


def solve(program, case, label, start, end, settings=None, env=None, restart=True):
    """The cylinder's loads, averaged from step `start` to `end`."""
    time = {"stepping": "local", "steps": end, "average_from": start}
    settings = {"time": time, "method.transient_particles": 100, **(settings or {})}
    extra = ["--restart", FOLDER / case / "steady/out/checkpoint.h5"] if restart else []
    path = CASES / "cylinder" / f"{case}.yaml"
    results = run(FOLDER / case / label, path, settings, extra, program=program, env=env)
    return results.summary["walls"]["cylinder"]


def change(varied, base, load):
    noise = math.hypot(varied["stderr"][load], base["stderr"][load])
    difference = varied[load] - base[load]
    text = f"{100 * difference / base[load]:+.1f}"
    return f"**{text}**" if abs(difference) > 3 * noise else text


def main(names):
    program, values = build(names)
    if unknown := set(names) - set(values):
        return f"no such constant: {', '.join(unknown)}"

    def steady(case):
        solve(program, case, "steady", 0, STEPS[case][0], restart=False)

    def vary(case, name=None, factor=1, fast=False):
        start = sum(STEPS[case][:2])
        end = start + STEPS[case][2] * (1 if name else 4)  # all rows share the reference's noise
        value = min(factor * values[name], 0.99 if name in UNDER_ONE else math.inf) if name else 0
        settings = {"method.fast_particle_relaxation": str(fast).lower()}
        env = {name: str(value)} if name else {}
        return solve(program, case, f"{name}-{factor}-{fast}", start, end, settings, env)

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        list(pool.map(steady, STEPS))
        modes = {name: name.startswith("fast_") for name in names}
        bases = {(c, f): pool.submit(vary, c, fast=f) for c in STEPS for f in set(modes.values())}
        rows = {
            name: [(c, pool.submit(vary, c, name, k, modes[name])) for c in STEPS for k in (0.5, 2)]
            for name in names
        }
        for name, runs in rows.items():
            cells = []
            for case, varied in runs:
                base = bases[case, modes[name]].result()
                loads = () if varied.exception() else ("drag_coefficient", "heat")
                cells.append(", ".join(change(varied.result(), base, k) for k in loads) or "fails")
            print(f"| `{name}` | {values[name]:g} | {' | '.join(cells)} |", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or BIASING))
