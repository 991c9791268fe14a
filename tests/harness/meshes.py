"""MSH 2.2 written directly: unit squares and cubes of each cell shape, and prism layers."""

import itertools
import subprocess

import numpy as np

from tests.harness.cases import SIDES
from tests.harness.program import GEOMETRY

PLANAR = ("triangle", "quadrilateral")
SOLID = ("tetrahedron", "pyramid", "prism", "hexahedron")

CUBE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
CUBE_FACES = [(0, 1, 2, 3), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]
MIDDLE = 8

# Gmsh's element type, and how a square or cube is cut. Some come out reversed, as users' cells do.
PIECES = {
    "triangle": (2, [(0, 1, 2), (0, 3, 2)]),
    "quadrilateral": (3, [(0, 1, 2, 3)]),
    "tetrahedron": (4, [(0, a, b, 6) for a, b in itertools.pairwise((1, 2, 3, 7, 4, 5, 1))]),
    "hexahedron": (5, [tuple(range(8))]),
    "prism": (6, [(0, 1, 2, 4, 5, 6), (0, 2, 3, 4, 6, 7)]),
    "pyramid": (7, [(*face, MIDDLE) for face in CUBE_FACES]),
}
FACE_TYPES = {2: 1, 3: 2, 4: 3}

# By dimension and corners.
MSH_CELL_TYPES = {(2, 3): 2, (2, 4): 3, (3, 4): 4, (3, 5): 7, (3, 6): 6, (3, 8): 5}
SU2_TYPES = {(1, 2): 3, (2, 3): 5, (2, 4): 9, (3, 4): 10, (3, 5): 14, (3, 6): 13, (3, 8): 12}


def lattice(shape, cells):
    """The nodes, in half cells, and the cells as lists of node indices."""
    dimension = 2 if shape in PLANAR else 3
    nodes, elements = {}, []
    for base in itertools.product(*[range(cells if axis < dimension else 1) for axis in range(3)]):
        corners = [tuple(2 * (b + c) for b, c in zip(base, corner)) for corner in CUBE]
        corners.append(tuple(2 * b + 1 for b in base))
        for piece in PIECES[shape][1]:
            elements.append([nodes.setdefault(corners[k], len(nodes)) for k in piece])
    return dimension, np.array(list(nodes), dtype=float), elements


def boundary(dimension, nodes, elements, cells):
    """Each face on a side of the box, with the side's index."""
    for element, side in itertools.product(elements, range(2 * dimension)):
        face = [n for n in element if nodes[n, side // 2] == side % 2 * 2 * cells]
        if len(face) >= dimension:
            offsets = np.delete(nodes[face] - nodes[face].mean(axis=0), side // 2, axis=1)
            yield side, [face[k] for k in np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))]


def unit_box(shape, count):
    """The points and cells of a unit square or cube, and its faces by side."""
    dimension, nodes, cells = lattice(shape, count)
    faces = {}
    for side, face in boundary(dimension, nodes, cells, count):
        faces.setdefault(SIDES[side], []).append(face)
    return nodes[:, :dimension] / 2 / count, cells, faces


def write_box(path, shape, cells, jitter=0.0, height=1):
    """Writes the mesh. `jitter` moves inner nodes by up to that fraction of a cell: faces then
    warp. `height` is the box's size along y."""
    dimension, nodes, elements = lattice(shape, cells)
    rows = [
        (FACE_TYPES[len(face)], side + 1, face)
        for side, face in boundary(dimension, nodes, elements, cells)
    ]
    rows += [(PIECES[shape][0], 99, element) for element in elements]
    inner = np.all((nodes > 0) & (nodes < 2 * cells) | (np.arange(3) >= dimension), axis=1)
    moves = np.random.default_rng(0).uniform(-2 * jitter, 2 * jitter, (inner.sum(), dimension))
    nodes[inner, :dimension] += moves
    nodes[:, 1] *= height
    names = [f'{dimension - 1} {i + 1} "{name}"' for i, name in enumerate(SIDES[: 2 * dimension])]
    return write_msh(path, names, nodes / 2 / cells, rows)


def write_msh(path, names, nodes, rows):
    """Each row is an element's type, its group, and its nodes counted from 0."""
    sections = {
        "PhysicalNames": names,
        "Nodes": [f"{i + 1} {x!r} {y!r} {z!r}" for i, (x, y, z) in enumerate(nodes.tolist())],
        "Elements": [
            f"{i + 1} {kind} 2 {group} {group} " + " ".join(str(n + 1) for n in corners)
            for i, (kind, group, corners) in enumerate(rows)
        ],
    }
    text = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
    for name, lines in sections.items():
        text += f"${name}\n{len(lines)}\n" + "\n".join(lines) + f"\n$End{name}\n"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return {"file": str(path)}


def write_groups(path, points, cells, faces):
    """MSH 2.2 or SU2, by the ending. `faces` holds a list for each boundary's name."""
    dimension = points.shape[1]
    if path.suffix == ".msh":
        names = [f'{dimension - 1} {i + 1} "{name}"' for i, name in enumerate(faces)]
        rows = [(FACE_TYPES[len(f)], i + 1, f) for i, own in enumerate(faces.values()) for f in own]
        rows += [(MSH_CELL_TYPES[dimension, len(cell)], 99, cell) for cell in cells]
        return write_msh(path, names, np.pad(points, [(0, 0), (0, 3 - dimension)]), rows)

    def section(keyword, rows):
        return f"{keyword}= {len(rows)}\n" + "".join(" ".join(map(str, r)) + "\n" for r in rows)

    def typed(own_dimension, elements):
        return [[SU2_TYPES[own_dimension, len(element)], *element] for element in elements]

    text = f"NDIME= {dimension}\n" + section("NELEM", typed(dimension, cells))
    text += section("NPOIN", points.tolist()) + f"NMARK= {len(faces)}\n"
    for name, own in faces.items():
        text += f"MARKER_TAG= {name}\n" + section("MARKER_ELEMS", typed(dimension - 1, own))
    path.write_text(text)
    return {"file": str(path)}


def read_msh(path):
    """What write_msh() takes, from an MSH 2.2 file whose nodes are numbered in order."""
    text = path.read_text()
    names, nodes, elements = (
        text.split(f"${name}\n")[1].split("$End")[0].splitlines()[1:]
        for name in ("PhysicalNames", "Nodes", "Elements")
    )
    numbers = ([int(word) for word in line.split()] for line in elements)
    rows = [(row[1], row[3], [n - 1 for n in row[5:]]) for row in numbers]
    return names, np.loadtxt(nodes)[:, 1:], rows


def write_layered_nose(path, heights):
    """nose.geo's tetrahedra, on layers of prisms with these heights over a sphere of radius 1."""
    mirrors, exit_plane, sphere, gas = 1, 2, 3, 5
    radii = 1 + np.cumsum([0, *heights])[::-1]
    path.parent.mkdir(parents=True, exist_ok=True)
    numbers = ["-setnumber", "tets", "1", "-setnumber", "radius", str(radii[0])]
    words = ["gmsh", "-3", *numbers, "-format", "msh2", "-o", path, GEOMETRY / "nose.geo"]
    subprocess.run(words, check=True, capture_output=True)
    names, nodes, rows = read_msh(path)
    triangles = [corners for _, group, corners in rows if group == sphere]
    rows = [row for row in rows if row[1] != sphere]
    top = np.unique(triangles)
    above = dict(zip(top, top))
    for radius in radii[1:]:
        below = dict(zip(top, itertools.count(len(nodes))))
        nodes = np.vstack([nodes, nodes[top] * radius / radii[0]])
        for triangle in triangles:
            rows.append((6, gas, [layer[n] for layer in (below, above) for n in triangle]))
            for a, b in itertools.combinations(triangle, 2):
                for axis in np.flatnonzero(np.abs(nodes[[a, b]]).max(axis=0) < 1e-9):
                    side = [below[a], below[b], above[b], above[a]]
                    rows.append((3, mirrors if axis else exit_plane, side))
        above = below
    rows += [(2, sphere, [above[n] for n in triangle]) for triangle in triangles]
    return write_msh(path, names, nodes, rows)


def sides_of(shape):
    return SIDES[: 4 if shape in PLANAR else 6]
