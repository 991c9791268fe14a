"""The processor time to an answer, with only a mesh and a tolerance given."""

import os

from tests.harness import cases
from tests.harness.program import CASES, PROGRAM, run

CYLINDER = CASES / "cylinder"
STEADY = {"time": "{stepping: local, tolerance: 0.01}"}
FARFIELD = {"type": "farfield"}


def timed(folder, case, settings=None, program=PROGRAM, **options):
    """The seconds, meshing included, and the summary."""
    start = sum(os.times()[2:4])
    summary = run(folder, case, {**STEADY, **(settings or {})}, program=program, **options).summary
    if summary["status"] != "converged":
        raise RuntimeError(f"{folder.name} did not converge")
    return sum(os.times()[2:4]) - start, summary


def beside_release(folder, options, named_cases):
    for name, case in named_cases.items():
        seeds = range(101, 101 + options.repeats)
        ours = [timed(folder / f"{name}-{seed}", case, {"method.seed": seed}) for seed in seeds]
        yield name, [seconds for seconds, _ in ours], "s"
        yield "its steps", [summary["steps"] for _, summary in ours], ""
        if not options.release:
            continue
        before, old = timed(folder / name, case, program=options.release)
        yield "the release's time over that", [before / seconds for seconds, _ in ours], "times"
        ((wall, loads),) = old["walls"].items()
        for load in ("drag_coefficient", "heat"):
            changes = [
                100 * (summary["walls"][wall][load] / loads[load] - 1) for _, summary in ours
            ]
            yield f"its {load} compared with the release's", changes, "%"


def shipped(folder, options):
    named = {f"Cylinder, Kn {kn}": CYLINDER / f"kn{kn}.yaml" for kn in (0.1, 0.01, 0.001)}
    return beside_release(folder, options, named)


def along_plate(mesh, gas, sides, **freestream):
    return {
        "mesh": mesh,
        "gas": {"preset": gas},
        "freestream": {"temperature": 220, **freestream},
        "boundaries": {**dict.fromkeys(sides, FARFIELD), "bottom": cases.wall(400)},
    }


def unlike(folder, options):
    """Cases on which no constant was chosen."""
    sphere = {
        "mesh": {
            "file": str(CASES / "sphere" / "circle.geo"),
            "parameters": {"around": 36, "outward": 48, "first_layer": 5e-4, "upstream": 1.8},
            "axisymmetric": True,
        },
        "gas": {"preset": "air"},
        "freestream": {"mach": 8, "temperature": 220, "knudsen": 0.003},
        "boundaries": {
            "cylinder": cases.wall(800),
            "outer": FARFIELD,
            "centerline": {"type": "axis"},
        },
    }
    plane = cases.box(nx=40, ny=40, ly=0.5, bump=0.1)
    space = cases.box(nx=12, ny=16, nz=6, ly=0.5, bump=0.05)
    named = {
        "Sphere, Mach 8, Kn 0.003": sphere,
        "Plate, Mach 0.5, Kn 0.001": along_plate(
            plane, "nitrogen", cases.SIDES[:4], mach=0.5, knudsen=1e-3
        ),
        "Plate in 3D, Mach 3, Kn 0.005": along_plate(
            space, "argon", cases.SIDES, mach=3, knudsen=5e-3, angle_of_attack=-15
        ),
    }
    return beside_release(folder, options, named)


def cavity(cells):
    return cases.cavity(cells, 0.3, 1000, bump=0.4)


def beside_plain(folder, name, case):
    leaps, _ = timed(folder / "leaps", case)
    plain, _ = timed(folder / "plain", case, {"method.accelerator": False})
    yield name, [leaps], "s"
    yield "the time without the accelerator over that", [plain / leaps], "times"


def slow_cavity(folder, options):
    return beside_plain(folder, "Cavity, Re 1000", cavity(64))


def microchannel(folder, options):
    return beside_plain(folder, "Microchannel", CASES / "microchannel" / "case.yaml")


def refinement(folder, options):
    def cylinder(factor):
        mesh = {"around": 24 * factor, "outward": 32 * factor, "first_layer": 0.001 / factor}
        return CYLINDER / "kn0.001.yaml", {f"mesh.parameters.{k}": v for k, v in mesh.items()}

    pairs = {"cavity": [(cavity(32),), (cavity(128),)], "Kn 0.001 cylinder": map(cylinder, (1, 4))}
    for name, pair in pairs.items():
        coarse, fine = (timed(folder / f"{name}{k}", *c)[1]["steps"] for k, c in enumerate(pair))
        yield f"Steps of the {name} with sixteen times the cells", [fine / coarse], "times"


def two_ranks(folder, options):
    for name in ("kn0.01", "kn0.001"):
        gains = []
        for repeat in range(options.repeats):
            one, two = (
                timed(folder / f"{name}-{repeat}-{n}", CYLINDER / f"{name}.yaml", ranks=n)[1]
                for n in (1, 2)
            )
            if one["checksum"] != two["checksum"]:
                raise RuntimeError(f"{name} has another checksum on two ranks")
            gains.append(one["seconds"]["stepping"] / two["seconds"]["stepping"])
        yield f"Two ranks over one, accelerated, `{name}.yaml`", gains, "times"
