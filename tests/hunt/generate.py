"""Draws a case from a seed and an index."""

from dataclasses import replace

import numpy as np

from tests.harness.meshes import PIECES, PLANAR, SOLID
from tests.hunt import bodies
from tests.hunt.case import GASES, HISTORY_ROWS, Case, Wall
from tests.hunt.mesh import PLANE

RAREFIED = 2e-3  # above this Kn, a case is sized and driven for particles
WAVE_CELL_STEPS, PARTICLE_CELL_STEPS = 2.5e6, 2e5


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def spread(rng, low, high):
    """Even in the logarithm, but one draw in six is at an end."""
    return float(low * (high / low) ** np.clip(rng.uniform(-0.1, 1.1), 0, 1))


def draw_twin(rng, space, shape, dense):
    twins = ["turned", "rescaled"] + ["whole"] * 2 * (space != "axisymmetric")
    # In a dense gas nothing bounds how far prisms, which reconstruct differently, leave triangles.
    twins += ["extruded"] * 2 * (space == "planar" and not (dense and shape == "triangle"))
    return pick(rng, twins + ["stepping", "few"] * 2 * (not dense))


def draw_body(rng, space, twin, closed, steady):
    if closed and twin == "stepping" and space == "planar" and rng.random() < 0.7:
        return bodies.gap
    barred = set()
    if space == "axisymmetric" or twin == "whole":
        barred.add(bodies.plate)  # it would have no thickness
    if steady:
        barred |= {bodies.slot, bodies.block, bodies.ellipse}  # these settle slowly
    return pick(rng, [b for b in (bodies.CLOSED if closed else bodies.OPEN) if b not in barred])


def draw_mesh(rng, body, shape, aspect, most):
    """Of at most `most` cells: first the cells are made longer, and then thicker."""
    proportions, n = rng.integers(2**32), int(rng.integers(7, 15))
    layers = 2 if len(PIECES[shape][1]) > 1 else 3
    per_cell = len(PIECES[shape][1]) * (1 if shape in PLANAR else layers)
    fewest = 4 if shape in PLANAR else 3
    while True:
        section = body(np.random.default_rng(proportions), n, aspect)
        if section.x[1:, 1:].size * per_cell <= most or (n == fewest and aspect == 1):
            return bodies.build(section, shape, layers), aspect
        if n > fewest:
            n -= 1
        else:
            aspect = max(1, aspect / 2)


def draw_wall_ratio(rng, needed):
    """Of the wall's temperature to the gas's. If `needed`, it is far enough from 1 to drive a
    heat flux that stands out of the noise."""
    if not needed and rng.random() < 0.5:
        return 1
    return spread(rng, 3 if needed else 1.1, 100) ** pick(rng, (-1, 1))


def immerse(rng, case, body, mach, ratio):
    """Puts the body in a stream."""
    speed = float(mach * case.sound_speed(case.temperature))
    wall = Wall(ratio * case.temperature, accommodation=pick(rng, (1, 1, 1, 0.8)))
    walls = {name: wall for name in case.mesh.names if name in ("body", "aft")}
    words = "stream"
    if case.axisymmetric and body is bodies.wedge and rng.random() < 0.5:
        walls["aft"] = replace(wall, velocity=(0, 0, speed * rng.uniform(0.1, 0.5)))
        words = "stream, spinning"
    supersonic_exit = mach > 3 and case.knudsen < RAREFIED and ratio < mach
    kinds = {
        "far": "farfield",
        "exit": "outflow" if supersonic_exit else "farfield",
        PLANE: "axis" if case.axisymmetric else "symmetry",
    }
    others = {name: kinds.get(name, "symmetry") for name in case.mesh.names if name not in walls}
    return replace(case, stream=(speed, 0, 0), walls=walls, others=others), words


def enclose(rng, case, mach, ratio):
    """Drives a closed domain by its lid, by a swirl or by a burst diaphragm."""
    speed = float(mach * case.sound_speed(case.temperature))
    others = {PLANE: "axis"} if case.axisymmetric else {}
    if case.twin == "whole":
        others = {PLANE: "symmetry"}
    walls = {name: Wall(case.temperature) for name in case.mesh.names if name not in others}
    drives = ["spinning lid", "spinning lid", "lid"] if case.axisymmetric else ["lid", "lid"]
    if case.stepping == "global" and not case.steady:
        drives += ["burst"] + ["swirl"] * 3 * case.axisymmetric
    drive = pick(rng, drives)
    velocity = {"lid": (speed, 0, 0), "spinning lid": (0, 0, speed)}.get(drive, (0, 0, 0))
    walls["lid"] = Wall(case.temperature, velocity)
    heated = pick(rng, ("lid", "right"))
    walls[heated] = replace(walls[heated], temperature=ratio * case.temperature)
    if drive == "swirl":
        case = replace(case, spin=speed / case.length)
    if drive == "burst":
        low, high = np.quantile(case.mesh.nodes[:, 0], (0.6, 1))
        place = float(low + rng.uniform(0.01, 0.2) * (high - low))
        case = replace(case, burst=((1 / place, 0, 0), spread(rng, 1.01, 1000)))
        drive = f"burst {case.burst[1]:.3g}:1"
    return replace(case, walls=walls, others=others), drive


def oppose(case, ratio):
    """Makes one plate a hundred times as hot as the other."""
    lid = ratio * case.temperature
    walls = {"lid": Wall(lid), PLANE: Wall(lid / 100 if ratio > 1 else lid * 100)}
    others = {"left": "symmetry", "right": "symmetry"}
    return replace(case, walls=walls, others=others), "plates 100:1"


def count_steps(body, cells, knudsen, mach, steady):
    if body is bodies.gap:  # the cold plate's molecules are slow, and hold most of the mass
        steps = (16 if knudsen > 10 else 2) * PARTICLE_CELL_STEPS / cells
    elif knudsen >= RAREFIED:
        steps = np.clip(PARTICLE_CELL_STEPS / cells, 1500 if steady else 600, 4000)
    else:  # fast flows take some particles, in shocks and wakes
        steps = np.clip(WAVE_CELL_STEPS / cells / (1 if mach < 1 else 3), 1000, 20000)
    # Rows of the history are 10 k + 1 steps apart, so their steps end in every digit.
    return HISTORY_ROWS * (10 * round(steps / HISTORY_ROWS / 10) + 1)


def generate(seed, index):
    rng = np.random.default_rng([seed, index])
    space = pick(rng, ("planar", "planar", "axisymmetric", "axisymmetric", "3D"))
    shape = pick(rng, SOLID if space == "3D" else PLANAR)
    dense, closed = rng.random() < 0.55, rng.random() < 0.45
    twin = draw_twin(rng, space, shape, dense)
    stepping = "local" if twin == "stepping" else pick(rng, ("global", "local"))
    steady = twin in ("stepping", "few") or (closed and not dense and stepping == "local")
    least = 0.01 if steady and closed else RAREFIED  # a denser box settles too slowly
    knudsen = spread(rng, 1e-8, RAREFIED) if dense else spread(rng, least, 100)
    if (steady and not closed) or rng.random() < (0.3 if closed else 0.65):
        mach = spread(rng, 2 if steady else 1, 5 if closed else 30)
    elif closed and space == "axisymmetric" and not dense:
        mach = spread(rng, 0.5, 1)  # a slower swirl is lost in the noise
    else:
        mach = spread(rng, 0.001, 1)
    ratio = draw_wall_ratio(rng, needed=not dense and (closed or mach < 2))
    body = draw_body(rng, space, twin, closed, steady)
    most = 500 if dense else 90 if steady else 240
    # With global steps on thin cells, too few particles would reach the wall to say anything.
    aspect = spread(rng, 1, 4 if steady else 1e4 if dense or stepping == "local" else 10)
    mesh, aspect = draw_mesh(rng, body, shape, aspect, most)
    length = spread(rng, 1e-3, 10)
    case = Case(
        description="",
        twin=twin,
        mesh=mesh.moved(length * np.eye(3)),
        axisymmetric=space == "axisymmetric",
        length=length,
        gas=pick(rng, list(GASES)),
        knudsen=knudsen,
        temperature=spread(rng, 100, 600),
        walls={},
        others={},
        stepping=stepping,
        steps=count_steps(body, len(mesh.cells), knudsen, mach, steady),
        steady=steady,
    )
    if body is bodies.gap:
        case, drive = oppose(case, ratio)
    elif closed:
        case, drive = enclose(rng, case, mach, ratio)
    else:
        case, drive = immerse(rng, case, body, mach, ratio)
    moves = not (case.burst or body is bodies.gap)
    description = (
        f"{space} {body.__name__.replace('_', ' ')}, {drive}, {len(mesh.cells)} {shape} "
        f"{aspect:.0f}:1, {case.gas}, {f'Ma {mach:.2g}, ' * moves}"
        f"Kn {knudsen:.1g}, Tw/T {ratio:.3g}, {stepping}, twin {twin}"
    )
    return replace(case, description=description)
