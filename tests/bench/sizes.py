"""Memory, and how costs grow with the problem."""

from tests.harness import cases
from tests.harness.program import CASES, run


def plate(folder, cells, knudsen, per_cell, steps, stepping="global", leaps=False, **shape):
    """A stream along a plate, in a cube with so many cells along each edge."""
    stream = {"type": "farfield"}
    case = {
        "mesh": cases.box(nx=cells, ny=cells, nz=cells, **shape),
        "gas": {"preset": "nitrogen"},
        "freestream": {"mach": 5, "temperature": 273, "knudsen": knudsen},
        "boundaries": {**dict.fromkeys(cases.SIDES, stream), "bottom": cases.wall(273)},
        "method": {"criterion": "ugkwp", "particles_per_cell": per_cell, "accelerator": leaps},
        "time": {"steps": steps, "stepping": stepping},
    }
    return run(folder, case).summary


def bytes_for_each(what, kind, small, large):
    return [(large["memory"][kind] - small["memory"][kind]) / (large[what] - small[what])]


def memory(folder, options):
    pair = [plate(folder / f"p{count}", 20, 1, count, 60) for count in (100, 400)]
    yield "A particle, while stepping", bytes_for_each("particles", "stepping", *pair), "bytes"
    yield "A particle, at the peak", bytes_for_each("particles", "peak", *pair), "bytes"
    pair = [plate(folder / f"l{count}", 20, 1, count, 60, "local") for count in (100, 400)]
    yield "A particle, with local steps", bytes_for_each("particles", "stepping", *pair), "bytes"
    for name, shape in (("hexahedron", {}), ("tetrahedron", {"simplex": 1, "tets": 1})):
        pair = [plate(folder / f"{name}{n}", n, 1e-8, 100, 2, **shape) for n in (16, 32)]
        yield f"A {name}, while stepping", bytes_for_each("cells", "stepping", *pair), "bytes"
    pair = [plate(folder / f"leaps{n}", n, 1e-8, 100, 13, "local", True) for n in (16, 32)]
    yield "A hexahedron with the accelerator", bytes_for_each("cells", "stepping", *pair), "bytes"
    small = {"mesh.parameters.around": 24, "mesh.parameters.outward": 24, "time.average_from": 500}
    case = CASES / "cylinder" / "kn0.1.yaml"
    short, long = (
        run(folder / f"{n}", case, {**small, "time.steps": n}).summary["memory"]["stepping"]
        for n in (2000, 20000)
    )
    yield "Memory after 20,000 steps over that after 2,000", [long / short], "times"


def growth(folder, options):
    small, large = (plate(folder / f"{n}", n, 1, 20, 20) for n in (47, 101))
    yield "Cells of the larger run", [large["cells"] / 1e6], "million"
    for name, read in {
        "cells": lambda summary: summary["cells"],
        "particles": lambda summary: summary["particles"],
        "time a step": lambda summary: summary["seconds"]["stepping"],
        "start-up": lambda summary: summary["seconds"]["setup"],
        "peak memory": lambda summary: summary["memory"]["peak"],
    }.items():
        yield f"Its {name} over the smaller run's", [read(large) / read(small)], "times"
