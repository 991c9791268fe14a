"""Writes biconic.stl: a blunted biconic with two fins and a flap, in metres, with z up.

The fins and the flap reach into the hull, as the solids of a CAD assembly do.
"""

from pathlib import Path

import numpy as np

NOSE_RADIUS, FORE_ANGLE, AFT_ANGLE, KINK, LENGTH = 0.14, np.radians(14), np.radians(6), 0.9, 2.0
WIDENING = 1.25  # of the hull's section, along y
AROUND, NOSE_RINGS = 40, 7


def loft(rings):
    """The triangles of a solid through convex rings of points, with both ends closed."""
    rings = np.array(rings, dtype=float)
    triangles = []
    for one, other in zip(rings, rings[1:]):
        for k in range(len(one)):
            triangles += [(one[k - 1], one[k], other[k]), (one[k - 1], other[k], other[k - 1])]
    for ring in (rings[0][::-1], rings[-1]):
        triangles += [(ring.mean(axis=0), ring[k - 1], ring[k]) for k in range(len(ring))]
    solid = np.array(triangles)
    solid = solid[np.linalg.norm(normals(solid), axis=1) > 1e-12]
    return solid if np.linalg.det(solid).sum() > 0 else solid[:, ::-1]


def normals(solid):
    return np.cross(solid[:, 1] - solid[:, 0], solid[:, 2] - solid[:, 0])


def hull():
    turns = np.linspace(0, np.pi / 2 - FORE_ANGLE, NOSE_RINGS + 1)
    contour = [(NOSE_RADIUS * (1 - np.cos(turn)), NOSE_RADIUS * np.sin(turn)) for turn in turns]
    for end, angle in ((KINK, FORE_ANGLE), (LENGTH, AFT_ANGLE)):
        x, radius = contour[-1]
        contour.append((end, radius + (end - x) * np.tan(angle)))
    angles = np.linspace(0, 2 * np.pi, AROUND, endpoint=False)
    return loft(
        [[(x, WIDENING * r * np.sin(a), r * np.cos(a)) for a in angles] for x, r in contour]
    )


def fin(side):
    """Swept, and raised 30 degrees from the level."""
    cant = np.radians(30)
    span = np.array([0, side * np.cos(cant), np.sin(cant)])
    across = np.array([0, -side * np.sin(cant), np.cos(cant)])

    def section(distance, front, back, half):
        corners = [(front, -0.5), (front, 0.5), (back, 1), (back, -1)]
        return [[x, 0, 0] + distance * span + half * part * across for x, part in corners]

    return loft([section(0.3, 0.85, 1.9, 0.07), section(0.95, 1.8, 2.1, 0.04)])


def flap():
    """A wedge under the tail."""
    return loft(
        [
            [(x, y, z) for y, z in ((-0.2, -0.25), (0.2, -0.25), (0.2, low), (-0.2, low))]
            for x, low in ((1.3, -0.3), (1.9, -0.6))
        ]
    )


def solid_text(name, solid):
    def numbers(vector, digits):
        return " ".join(f"{round(value, digits) + 0:g}" for value in vector)

    lines = [f"solid {name}"]
    for corners, normal in zip(solid, normals(solid)):
        lines += [f"facet normal {numbers(normal / np.linalg.norm(normal), 3)}", "outer loop"]
        lines += [f"vertex {numbers(corner, 5)}" for corner in corners] + ["endloop", "endfacet"]
    return "\n".join([*lines, f"endsolid {name}", ""])


SOLIDS = {"hull": hull(), "fins": np.concatenate([fin(1), fin(-1)]), "flap": flap()}
Path(__file__).with_suffix(".stl").write_text("".join(map(solid_text, SOLIDS, SOLIDS.values())))
