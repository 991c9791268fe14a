"""The shapes of the domains, about one unit across.

Each takes its proportions from `rng`, has about `n` cells to a unit, and cells at the wall that
are `aspect` times longer than thick. It returns a Section.
"""

from dataclasses import dataclass
from typing import Callable

import numpy as np

from tests.harness.meshes import PLANAR
from tests.hunt.mesh import PLANE, from_lattice

GROWTH = 1.5


@dataclass
class Section:
    """A planar lattice. `sides` name its low and high ends in i and then in j; `floor` may name
    the low end in j by column."""

    x: np.ndarray
    y: np.ndarray
    sides: tuple
    floor: Callable = None
    solid: tuple = (slice(0), slice(0))


def graded(length, size, aspect):
    """Nodes from 0 to `length`, whose spacing grows from size/aspect to `size`."""
    widths = [size / aspect]
    while sum(widths) < length or len(widths) < 2:
        widths.append(min(widths[-1] * GROWTH, size))
    return np.cumsum([0, *widths]) * (length / sum(widths))


def joined(*pieces):
    """Runs of nodes that each start at 0, end to end."""
    return np.cumsum([0, *np.concatenate([np.abs(np.diff(piece)) for piece in pieces])])


def even(length, n):
    return np.linspace(0, length, max(2, round(length * n)) + 1)


def sloped(n, aspect, first, second):
    """A sharp body of two straight parts, with these slopes, behind a stretch of y = 0."""
    ahead, part = even(0.3, n), even(0.6, n)
    x = joined(ahead, part, part)
    x -= x[len(ahead) - 1]
    wall = first * np.clip(x, 0, 0.6) + second * np.clip(x - 0.6, 0, None)
    height = graded(0.8, 1 / n, aspect)
    names = np.repeat([PLANE, "body", "aft"], [len(ahead) - 1, len(part) - 1, len(part) - 1])
    return Section(
        x[:, None] + 0 * height,
        wall[:, None] + height,
        ("far", "exit", None, "far"),
        lambda i: str(names[i]),
    )


def plate(rng, n, aspect):
    return sloped(n, aspect, 0, 0)


def wedge(rng, n, aspect):
    """With a shoulder, and then a flat or a cylinder."""
    return sloped(n, aspect, np.tan(np.radians(rng.uniform(5, 25))), 0)


def corner(rng, n, aspect):
    return sloped(n, aspect, *np.tan(np.radians([rng.uniform(2, 8), rng.uniform(15, 25)])))


def elliptic(rng, n, aspect, sweep, last):
    angles = np.linspace(0, sweep, max(4, round(0.7 * n * sweep)) + 1)
    radii = 0.5 + graded(1.3, 1.5 / n, 1.5 * aspect)
    return Section(
        -rng.uniform(0.6, 1.6) * np.outer(np.cos(angles), radii),
        np.outer(np.sin(angles).round(15), radii),
        (PLANE, last, "body", "far"),
    )


def nose(rng, n, aspect):
    return elliptic(rng, n, aspect, np.pi / 2, "exit")


def ellipse(rng, n, aspect):
    """With its wake."""
    return elliptic(rng, n, aspect, np.pi, PLANE)


def raised(rng, n, aspect, wake):
    ahead, top = graded(0.6, 1 / n, min(aspect, 3)), even(rng.uniform(0.3, 0.7), n)
    face = graded(rng.uniform(0.15, 0.35), 1 / n, aspect)[::-1]
    x = joined(ahead[::-1], top, *[ahead] * wake)
    y = joined(face, graded(0.7, 1 / n, aspect))
    return Section(
        *np.meshgrid(x, y, indexing="ij"),
        ("far", "far", PLANE, "far"),
        solid=(slice(len(ahead) - 1, len(ahead) + len(top) - 2), slice(len(face) - 1)),
    )


def step(rng, n, aspect):
    """Facing forward."""
    return raised(rng, n, aspect, wake=False)


def block(rng, n, aspect):
    """A flat face, and a flat base with its wake."""
    return raised(rng, n, aspect, wake=True)


def closed(x, y, **more):
    return Section(*np.meshgrid(x, y, indexing="ij"), ("left", "right", PLANE, "lid"), **more)


def box(rng, n, aspect):
    """Its cells thin toward the lid."""
    return closed(even(rng.uniform(0.7, 1.4), n), joined(graded(1, 1 / n, aspect)[::-1]))


def leaning_box(rng, n, aspect):
    section = box(rng, n, aspect)
    section.x = section.x + rng.uniform(-1, 1) * section.y
    return section


def stepped_box(rng, n, aspect):
    section = box(rng, n, aspect)
    section.solid = slice(len(section.x) // 2), slice(max(1, n // 3))
    return section


def slot(rng, n, aspect):
    """A box as slender as its cells."""
    return closed(aspect * even(1, n), even(1, n))


def gap(rng, n, aspect):
    """One column of cells between two plates."""
    return closed(np.array([0, aspect / n]), even(1, n))


OPEN = (plate, wedge, corner, nose, ellipse, step, block)
CLOSED = (box, leaning_box, stepped_box, slot)


def build(section, shape, layers):
    """In 3D the section is drawn out over `layers` cells, and its solid part over half of them."""
    layers = 1 if shape in PLANAR else layers
    z = np.linspace(0, 0.7, layers + 1)
    points = np.stack(np.broadcast_arrays(section.x[..., None], section.y[..., None], z), axis=-1)
    gas = np.ones(np.array(points.shape[:3]) - 1, dtype=bool)
    gas[(*section.solid, slice((layers + 1) // 2))] = False

    def name_of(cell, axis, end):
        return (*section.sides, "back", "front")[2 * axis + end] or section.floor(cell[0])

    return from_lattice(shape, points, gas, name_of)
