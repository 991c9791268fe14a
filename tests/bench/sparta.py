"""Writes, runs and reads SPARTA cases for the Mach 5 cylinder. The program is built elsewhere."""

import re
import shutil
import subprocess
import time
from dataclasses import dataclass

import numpy as np

MASS, SPEED, PANELS = 6.63e-26, 1539.0778, 90
NUMBER_DENSITY_AT_KN1 = 1.29438365e18


@dataclass
class Setup:
    knudsen: float
    box: tuple  # x from, x to, y to
    cell: float  # m, before refinement
    per_square_metre: float  # particles in the free stream
    dt: float
    settling: int  # steps, over which the cells are refined
    averaging: int
    split_above: int = 0  # particles in a cell; 0 leaves the grid as it is


def _preamble(folder, setup, seed):
    angles = np.linspace(0, np.pi, PANELS + 1)
    points = [f"{i + 1} {-np.cos(a):.12f} {np.sin(a):.12f}" for i, a in enumerate(angles)]
    lines = [f"{i + 1} {i + 1} {i + 2}" for i in range(PANELS)]
    counts = ["half circle", "", f"{len(points)} points", f"{len(lines)} lines"]
    surface = [*counts, "", "Points", "", *points, "", "Lines", "", *lines, ""]
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "body").write_text("\n".join(surface))
    (folder / "species").write_text(f"Ar 40 {MASS} 0 0 0 0 0 1 0\n")
    (folder / "model").write_text("Ar 4.17e-10 0.81 273 1\n")
    left, right, top = setup.box
    density = NUMBER_DENSITY_AT_KN1 / setup.knudsen
    return [
        f"seed {seed}",
        "dimension 2",
        "boundary o ro p",
        "global gridcut 0 surfmax 500 particle/reorder 20",
        f"global nrho {density} fnum {density / setup.per_square_metre}",
        f"create_box {left} {right} 0 {top} -0.5 0.5",
        f"create_grid {round((right - left) / setup.cell)} {round(top / setup.cell)} 1",
        "species species Ar",
        f"mixture stream Ar vstream {SPEED} 0 0 temp 273",
        "read_surf body clip",
        "surf_collide wall diffuse 273 1",
        "surf_modify all collide wall",
        "collide vss stream model",
        "fix inflow emit/face stream xlo yhi",
        "create_particles stream n 0",
        f"timestep {setup.dt}",
    ]


def _execute(program, folder, commands):
    (folder / "deck").write_text("\n".join(commands) + "\n")
    return subprocess.check_output([program.resolve(), "-in", "deck"], cwd=folder, text=True)


def rate(program, folder, deck=None):
    """Nanoseconds a particle-step at Kn 1, with about 400,000 particles and no sampling."""
    if deck:
        shutil.copytree(deck.parent, folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
        folder.chmod(0o755)
        commands = [f"include {deck.name}"]
    else:
        commands = _preamble(folder, Setup(1, (-14, 8, 14), 0.2, 1200, 2e-5, 500, 500), 1)
        commands += ["collide_modify vremax 1000 yes", "run 500", "run 500"]
    printed = _execute(program, folder, commands)
    return 1e9 / float(re.findall(r"Particle-moves/CPUsec/proc: (\S+)", printed)[-1])


def _loads(path, knudsen):
    x1, y1, x2, y2, pressure, shear, heat = np.loadtxt(path, skiprows=9).T
    angle, length = np.arctan2(y1 + y2, -(x1 + x2)), np.hypot(x2 - x1, y2 - y1)
    dynamic = NUMBER_DENSITY_AT_KN1 / knudsen * MASS * SPEED**2 / 2
    drag = ((pressure * np.cos(angle) + shear) * length).sum() / dynamic
    return drag, heat[angle < np.radians(6)].mean() / (dynamic * SPEED)


def solve(program, folder, setup, seed):
    """The seconds of the whole run, the drag coefficient and the nose's ch."""
    commands = [*_preamble(folder, setup, seed), "collide_modify vremax 1000 yes nearcp yes 10"]
    for _ in range(5):
        commands.append(f"run {setup.settling // 5}")
        if setup.split_above:
            commands.append(f"adapt_grid all refine particle {setup.split_above} 0 maxlevel 7")
    block = setup.averaging
    commands += [
        "reset_timestep 0",
        "compute loads surf all all press shx etot",
        f"fix means ave/surf all 1 {block} {block} c_loads[*]",
        f"dump means surf all {block} loads.* v1x v1y v2x v2y f_means[*]",
        f"run {setup.averaging}",
    ]
    start = time.monotonic()
    _execute(program, folder, commands)
    seconds = time.monotonic() - start
    return seconds, *_loads(folder / f"loads.{block}", setup.knudsen)
