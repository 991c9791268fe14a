"""Runs the decks of SPARTA and of its fork SPARTACUS. The programs are built elsewhere."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np

DECKS = Path(__file__).parent / "decks"
NOSE_DEGREES, NOSE_RADIUS = 6, 0.79  # of the cylinder; of Apollo's heat shield, in metres
APOLLO_STREAM = np.cos(np.radians(25)), np.sin(np.radians(25))


def write_surface(path, points, kind, elements):
    rows = [f"{len(points)} points", f"{len(elements)} {kind.lower()}"]
    for title, table in (("Points", points), (kind, elements)):
        rows += ["", title, "", *(" ".join(map(str, [k + 1, *row])) for k, row in enumerate(table))]
    path.write_text("\n".join(["body", "", *rows, ""]))


def half_circle(path, panels=90):
    angles = np.linspace(0, np.pi, panels + 1)
    points = np.column_stack([-np.cos(angles), np.sin(angles)]).round(12)
    write_surface(path, points, "Lines", [(k, k + 1) for k in range(1, panels + 1)])


def apollo_contour():
    """As in decks/apollo.geo. Each arc is a centre, a radius and the angles of its normal."""
    shield, shoulder, apex, length, cone = 4.694, 0.1956, 0.231, 3.4306, np.radians(90 + 33)
    rim = np.arcsin((1.956 - shoulder) / (shield - shoulder))
    middle = (shield - (shield - shoulder) * np.cos(rim), 1.956 - shoulder)
    arcs = [
        ((shield, 0), shield, np.linspace(0, rim, 8)[:-1]),
        (middle, shoulder, np.linspace(rim, cone, 6)),
        ((length - apex, 0), apex, np.linspace(cone, np.pi, 3)),
    ]
    return [(x - r * np.cos(a), y + r * np.sin(a)) for (x, y), r, angles in arcs for a in angles]


def whole_apollo(path, sectors=30):
    """The box cuts it in half. It is raised a hair, so that no point lies in that cut."""
    nose, *rings, tail = apollo_contour()
    angles = 2 * np.pi * np.arange(sectors) / sectors
    points = [(x, r * np.cos(a), r * np.sin(a) - 1e-4) for x, r in rings for a in angles]
    points += [(nose[0], 0, -1e-4), (tail[0], 0, -1e-4)]

    def at(ring, sector):
        return 1 + ring * sectors + sector % sectors

    triangles, last = [], len(rings) - 1
    for k in range(sectors):
        triangles += [(len(points) - 1, at(0, k + 1), at(0, k))]
        triangles += [(len(points), at(last, k), at(last, k + 1))]
        for ring in range(last):
            triangles += [(at(ring, k), at(ring, k + 1), at(ring + 1, k + 1))]
            triangles += [(at(ring, k), at(ring + 1, k + 1), at(ring + 1, k))]
    write_surface(path, np.round(points, 12), "Triangles", triangles)


def cylinder_loads(rows):
    x1, y1, x2, y2, force, heat = rows.T
    return force.sum(), heat[np.arctan2(y1 + y2, -(x1 + x2)) < np.radians(NOSE_DEGREES)].mean()


def forebody_loads(rows):
    return cylinder_loads(rows[rows[:, 0] + rows[:, 2] < 0])


def apollo_loads(rows):
    a, b, c = rows[:, :9].reshape(-1, 3, 3).transpose(1, 0, 2)
    area, (x, y, z) = np.linalg.norm(np.cross(b - a, c - a), axis=1), ((a + b + c) / 3).T
    nose = (np.hypot(y, z) < NOSE_RADIUS) & (x < 1)
    drag = rows[:, 9:11].sum(axis=0) @ APOLLO_STREAM
    return drag, np.average(rows[nose, 11], weights=area[nose])


BODIES = {
    "cylinder": (half_circle, cylinder_loads),
    "air": (half_circle, forebody_loads),
    "apollo": (whole_apollo, apollo_loads),
}


def execute(program, folder, deck, variables):
    """The processor's seconds, and what the program printed."""
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(DECKS, folder)
    for name in ("gases.species", "gases.vhs", "air5.tce"):
        shutil.copy(DECKS.parents[1] / "verification" / "sparta" / name, folder)
    BODIES[deck][0](folder / "body")
    words = [word for name, value in variables.items() for word in ("-var", name, str(value))]
    start = sum(os.times()[2:4])
    done = subprocess.run(
        [program.resolve(), "-in", f"{deck}.in", *words], cwd=folder, text=True, capture_output=True
    )
    if done.returncode != 0:
        raise RuntimeError(f"{program} failed:\n{done.stdout[-500:]}")
    return sum(os.times()[2:4]) - start, done.stdout


def solve(program, folder, deck, variables):
    """The seconds, and the drag and the nose's heat flux of each block of the average."""
    seconds, _ = execute(program, folder, deck, variables)
    steps = [variables["block"] * (k + 1) for k in range(variables["blocks"])]
    dumps = (np.loadtxt(folder / f"loads.{step}", skiprows=9) for step in steps)
    return seconds, np.array([BODIES[deck][1](rows) for rows in dumps])


def nanoseconds_a_move(printed, run):
    return 1e9 / float(re.findall(r"Particle-moves/CPUsec/proc: (\S+)", printed)[run])


def rate(program, folder, deck, variables):
    """Nanoseconds a particle-step just before the average, so with no sampling."""
    more = {"seed": 1, "nearest": "no", "block": 1}
    return nanoseconds_a_move(execute(program, folder, deck, {**variables, **more})[1], -2)


def own_rate(program, folder, deck):
    """The same in the last run of any deck."""
    shutil.copytree(deck.parent, folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
    folder.chmod(0o755)
    words = [program.resolve(), "-in", deck.name]
    return nanoseconds_a_move(subprocess.check_output(words, cwd=folder, text=True), -1)
