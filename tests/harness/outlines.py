"""Outlines for mesh.body, as arrays of points, and cases about a body."""

import math

import numpy as np

from tests.harness import cases


def arc(centre, radius, start, end, count):
    angles = np.linspace(start, end, count + 1)
    return centre + radius * np.column_stack([np.cos(angles), np.sin(angles)]).round(15)


def circle(radius=1.0, centre=(0, 0), count=360):
    return arc(centre, radius, 0, 2 * math.pi, count)


def rectangle(left, bottom, right, top):
    return closed((left, bottom), (right, bottom), (right, top), (left, top))


def closed(*points):
    return np.array([*points, points[0]], dtype=float)


def apollo():
    """The contour of tests/geometry/apollo.geo, from the nose at the origin to the apex."""
    shield, shoulder, apex, length, cone = 4.694, 0.1956, 0.231, 3.4306, math.radians(33)
    y = 1.956 - shoulder
    rim = math.asin(y / (shield - shoulder))
    x, side = shield - (shield - shoulder) * math.cos(rim), math.pi / 2 - cone
    return np.concatenate(
        [
            arc((shield, 0), shield, math.pi, math.pi - rim, 24)[:-1],
            arc((x, y), shoulder, math.pi - rim, side, 24),
            arc((length - apex, 0), apex, side, 0, 12),
        ]
    )


def write_outline(path, *loops):
    path.parent.mkdir(parents=True, exist_ok=True)
    texts = ("".join(f"{x!r} {y!r}\n" for x, y in np.asarray(loop).tolist()) for loop in loops)
    path.write_text("\n".join(texts))
    return path


def flight(body, knudsen, mach=5, time=None, **mesh):
    """Argon at 273 K, on a wall as cold. The reference length is 1 m."""
    return {
        "mesh": {"body": str(body), **mesh},
        "gas": {"preset": "argon"},
        "freestream": {"mach": mach, "temperature": 273, "knudsen": knudsen},
        "boundaries": {"body": cases.wall(273)},
        "time": time or {"tolerance": 0.01},
    }
