"""Surfaces of bodies for mesh.body: clean ones, the same as CAD spoils them, and STL files.

A surface is a dict from each solid's name to its triangles, as an array [triangle, corner, axis]
with the normals outward. Bodies of revolution lie along x, with the nose toward -x.
"""

import itertools
from pathlib import Path

import numpy as np


def areas(triangles):
    """The normals times the areas."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def all_triangles(surface):
    return np.concatenate(list(surface.values()))


def volume(triangles):
    return (areas(triangles) * triangles[:, 0]).sum() / 3


def diagonal(triangles):
    return np.linalg.norm(np.ptp(triangles.reshape(-1, 3), axis=0))


def quartered(triangles):
    a, b, c = triangles.transpose(1, 0, 2)
    ab, bc, ca = (a + b) / 2, (b + c) / 2, (c + a) / 2
    quarters = (a, ab, ca), (ab, b, bc), (ca, bc, c), (ab, bc, ca)
    return np.concatenate([np.stack(corners, axis=1) for corners in quarters])


def _outward(triangles):
    return triangles if volume(triangles) > 0 else triangles[:, ::-1]


def _from_grid(points):
    a, b, c, d = points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]
    triangles = np.concatenate([np.stack(t, axis=2) for t in ((a, b, c), (a, c, d))])
    triangles = triangles.reshape(-1, 3, 3)
    return triangles[np.linalg.norm(areas(triangles), axis=1) > 0]


def revolved(profile, segments=48, name="body"):
    """From points (x, radius) that start and end on the axis, or close a loop."""
    x, radius = np.transpose(profile)
    angles = 2 * np.pi * (np.arange(segments + 1) % segments) / segments
    y, z = (np.outer(radius, np.round(f(angles), 15)) for f in (np.cos, np.sin))
    return {name: _outward(_from_grid(np.stack([x[:, None] + 0 * y, y, z], axis=2)))}


def sphere(radius=1.0, centre=(0, 0, 0), level=4, name="body"):
    """An octahedron, quartered `level` times."""
    faces = [np.diag(signs) for signs in itertools.product((1.0, -1.0), repeat=3)]
    triangles = np.array([face if np.linalg.det(face) > 0 else face[::-1] for face in faces])
    for _ in range(level):
        triangles = quartered(triangles)
        triangles /= np.linalg.norm(triangles, axis=2, keepdims=True)
    return {name: radius * triangles + centre}


def box(low=(0, 0, 0), high=(1, 1, 1), name="body"):
    faces = []
    for axis, end in itertools.product(range(3), (0, 1)):
        square = np.array([[[end, u, v] for v in (0, 1)] for u in (0, 1)])
        face = _from_grid(np.roll(square, axis, axis=2))
        faces.append(face if end else face[:, ::-1])
    return {name: np.where(np.concatenate(faces), high, low).astype(float)}


def cone(radius=0.5, length=1.5, segments=48, name="body"):
    """With its sharp tip at the origin."""
    return revolved([(0, 0), (length, radius), (length, 0)], segments, name)


def torus(radius=1.0, tube=0.3, segments=48, name="body"):
    count = segments // 2
    angles = 2 * np.pi * (np.arange(count + 1) % count) / count
    profile = np.stack([tube * np.cos(angles), radius + tube * np.sin(angles)], axis=1)
    return revolved(profile, segments, name)


def capsule(radius=1.0, segments=48, name="body"):
    """A spherical shield, a round shoulder, a cone of 30 degrees and a flat back."""
    shield, shoulder, count = 2.4 * radius, 0.1 * radius, max(segments // 6, 4)
    joint = np.arcsin((radius - shoulder) / (shield - shoulder))
    angles = np.linspace(0, joint, count + 1)
    profile = list(zip(shield * (1 - np.cos(angles)), shield * np.sin(angles)))
    middle = shield - (shield - shoulder) * np.cos(joint)
    for angle in np.linspace(joint, np.radians(120), count + 1)[1:]:
        profile.append((middle - shoulder * np.cos(angle), radius - shoulder * (1 - np.sin(angle))))
    back = profile[-1][0] + (profile[-1][1] - 0.3 * radius) / np.tan(np.radians(30))
    return revolved(profile + [(back, 0.3 * radius), (back, 0)], segments, name)


def cubesat(overlap=0.01):
    """A 3U bus, and a panel 2 mm thick that is flush with a side and reaches `overlap` into it."""
    return {
        **box((0, -0.05, -0.05), (0.34, 0.05, 0.05), "bus"),
        **box((0, 0.048, 0.05 - overlap), (0.34, 0.05, 0.25), "panel"),
    }


def write_stl(path, surface, binary=False):
    """A binary file has no names, and a header that starts with "solid", as some programs write."""
    path = Path(path)
    if binary:
        triangles = all_triangles(surface)
        layout = [("normal", "<f4", 3), ("at", "<f4", (3, 3)), ("spare", "<u2")]
        records = np.zeros(len(triangles), layout)
        records["at"] = triangles
        count = len(triangles).to_bytes(4, "little")
        path.write_bytes(b"solid in binary".ljust(80) + count + records.tobytes())
        return path
    loop = "outer loop\n" + 3 * "vertex %.9g %.9g %.9g\n" + "endloop\n"
    facet = f"facet normal 0 0 0\n{loop}endfacet\n"
    with path.open("w") as file:
        for name, triangles in surface.items():
            file.write(f"solid {name}\n")
            file.writelines(facet % tuple(corners) for corners in triangles.reshape(-1, 9))
            file.write(f"endsolid {name}\n")
    return path


# Each of these spoils one solid's triangles, and leaves the body that they stand for.


def _some(triangles, random, most=0.1):
    count = random.integers(1, max(2, int(most * len(triangles)) + 1))
    return random.choice(len(triangles), count, replace=False)


def _replaced(triangles, chosen, *parts):
    return np.concatenate([np.delete(triangles, chosen, axis=0)] + [np.stack(p, 1) for p in parts])


def _direction(random):
    direction = random.normal(size=3)
    return direction / np.linalg.norm(direction)


def _inner_ball(triangles, random):
    """A point on one of the larger triangles, its normal, and a radius that may fit behind it."""
    vectors = areas(triangles)
    sizes = np.linalg.norm(vectors, axis=1)
    chosen = random.choice(len(triangles), p=sizes / sizes.sum())
    radius = 0.2 * abs(volume(triangles)) / sizes.sum()
    a, b, c = triangles[chosen]
    weights = np.linalg.norm([b - c, c - a, a - b], axis=1)
    return weights @ triangles[chosen] / weights.sum(), vectors[chosen] / sizes[chosen], radius


def _with_inner_solid(triangles, random):
    """Or a cavity. Its place is drawn until all of it is inside."""
    for _ in range(20):
        point, normal, radius = _inner_ball(triangles, random)
        (ball,) = sphere(radius, point - 2 * radius * normal, level=1).values()
        if all(_winding(triangles, corner) > 0.5 for corner in ball.reshape(-1, 3)):
            return np.concatenate([triangles, ball[:, :: random.choice((1, -1))]])
    return triangles


def _winding(triangles, point):
    rays = triangles - point
    a, b, c = (rays / np.linalg.norm(rays, axis=2, keepdims=True)).transpose(1, 0, 2)
    below = 1 + (a * b + b * c + c * a).sum(axis=1)
    return np.arctan2((a * np.cross(b, c)).sum(axis=1), below).sum() / (2 * np.pi)


def _with_overlapping_copy(triangles, random):
    """The solid twice, a little apart, so that the two cross all over."""
    shift = diagonal(triangles) * 10 ** random.uniform(-3.5, -3) * _direction(random)
    return np.concatenate([triangles, triangles + shift]) if len(triangles) < 3000 else triangles


def _with_holes(triangles, random):
    """Each a copy of its triangle, shrunk to at most 0.2% of the solid's area."""
    chosen = _some(triangles, random, 5 / len(triangles))
    outer, sizes = triangles[chosen], np.linalg.norm(areas(triangles), axis=1)
    shrink = np.sqrt(np.minimum(0.5, 0.002 * sizes.sum() / sizes[chosen]))[:, None, None]
    middle = outer.mean(axis=1, keepdims=True)
    inner = middle + shrink * (outer - middle)
    sides = [(k, (k + 1) % 3) for k in range(3)]
    return _replaced(
        triangles,
        chosen,
        *[(outer[:, i], outer[:, j], inner[:, j]) for i, j in sides],
        *[(outer[:, i], inner[:, j], inner[:, i]) for i, j in sides],
    )


def _with_missing_triangles(triangles, random):
    sizes = np.linalg.norm(areas(triangles), axis=1)
    chosen = _some(triangles, random, 0.01)
    return np.delete(triangles, chosen[sizes[chosen] < 0.002 * sizes.sum()], axis=0)


def _with_junctions(triangles, random):
    chosen = _some(triangles, random)
    a, b, c = triangles[chosen].transpose(1, 0, 2)
    middle = a + random.uniform(0.2, 0.8, (len(chosen), 1)) * (b - a)
    return _replaced(triangles, chosen, (a, middle, c), (middle, b, c))


def _with_slivers(triangles, random):
    chosen = _some(triangles, random)
    a, b, c = triangles[chosen].transpose(1, 0, 2)
    middle = (a + b) / 2
    middle += 10 ** random.uniform(-8, -3, (len(chosen), 1)) * (c - middle)
    return _replaced(triangles, chosen, (a, b, middle), (b, c, middle), (c, a, middle))


def _with_degenerate_triangles(triangles, random):
    a, b, _ = triangles[_some(triangles, random)].transpose(1, 0, 2)
    return _replaced(triangles, [], (a, b, b), (a, (a + b) / 2, b))


def _with_duplicates(triangles, random):
    copies = triangles[_some(triangles, random)]
    return np.concatenate([triangles, copies[:, :: random.choice((1, -1))]])


def _with_cracks(triangles, random):
    """What is beyond a plane has shifted, as a face that was faceted on its own."""
    middles = triangles.mean(axis=1) @ _direction(random)
    shift = diagonal(triangles) * 10 ** random.uniform(-6, -3.5) * _direction(random)
    return triangles + (middles > np.median(middles))[:, None, None] * shift


def _unwelded(triangles, random):
    reach = diagonal(triangles) * 10 ** random.uniform(-8, -4.5)
    return triangles + random.uniform(-reach, reach, triangles.shape)


def _with_some_flipped(triangles, random):
    chosen = _some(triangles, random, 0.6)
    a, b, c = triangles[chosen].transpose(1, 0, 2)
    return _replaced(triangles, chosen, (a, c, b))


SPOILERS = {
    "inner solid": _with_inner_solid,
    "overlapping copy": _with_overlapping_copy,
    "holes": _with_holes,
    "missing triangles": _with_missing_triangles,
    "T-junctions": _with_junctions,
    "slivers": _with_slivers,
    "degenerate triangles": _with_degenerate_triangles,
    "duplicates": _with_duplicates,
    "cracks": _with_cracks,
    "unwelded": _unwelded,
    "some flipped": _with_some_flipped,
    "inside out": lambda triangles, random: triangles[:, ::-1],
}


def spoilers(seed):
    """The names of the two to five faults that dirty() gives a surface."""
    random = np.random.default_rng([seed, 0])
    chosen = random.choice(len(SPOILERS), random.integers(2, 6), replace=False)
    return [name for i, name in enumerate(SPOILERS) if i in chosen]


def dirty(clean, seed, faults=None):
    """The same body, to a thousandth of its size, with the faults named or those of the seed."""
    random = np.random.default_rng([seed, 1])
    surface = {}
    for name, triangles in clean.items():
        for fault in spoilers(seed) if faults is None else faults:
            triangles = SPOILERS[fault](triangles, random)
        surface[name] = random.permutation(triangles)
    return surface
