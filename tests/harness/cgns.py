"""Unit squares and cubes written through the CGNS library, in the ways that mesh tools do."""

import ctypes
import ctypes.util
from contextlib import contextmanager

import numpy as np

from tests.harness import meshes
from tests.harness.cases import SIDES

STRUCTURED, UNSTRUCTURED, DOUBLE, WALL, RANGE, LIST, FACE_CENTER, EDGE_CENTER, MIXED = (
    2,
    3,
    4,
    20,
    4,
    2,
    4,
    8,
    20,
)
TYPES = {
    (1, 2): 3,
    (2, 3): 5,
    (2, 4): 7,
    (3, 4): 10,
    (3, 5): 12,
    (3, 6): 14,
    (3, 8): 17,
}  # by dimension and corners


def call(name, *arguments, gives_index=True):
    def convert(value):
        if isinstance(value, list):  # Debian's library has 32-bit indices
            return (ctypes.c_int * len(value))(*value)
        if isinstance(value, np.ndarray):
            return (ctypes.c_double * value.size)(*value.ravel())
        return value.encode() if isinstance(value, str) else value

    index = ctypes.c_int()
    function = getattr(ctypes.CDLL(ctypes.util.find_library("cgns")), f"cg_{name}")
    assert function(*map(convert, arguments), *[ctypes.byref(index)] * gives_index) == 0, name
    return index.value


@contextmanager
def base(path, dimension):
    file = call("open", str(path), 1)
    yield file, call("base_write", file, "base", dimension, dimension)
    call("close", file, gives_index=False)


def add_zone(inside, name, sizes, kind, columns):
    zone = (*inside, call("zone_write", *inside, name, sizes, kind))
    for axis, values in zip("XYZ", columns):
        call("coord_write", *zone, DOUBLE, f"Coordinate{axis}", values)
    return zone


def write_unstructured(path, shape, cells, conditions):
    """Boundaries are named by their sections, or by conditions on faces."""
    dimension, nodes, elements = meshes.lattice(shape, cells)
    faces = list(meshes.boundary(dimension, nodes, elements, cells))
    with base(path, dimension) as inside:
        zone = add_zone(
            inside,
            "zone",
            [len(nodes), len(elements), 0],
            UNSTRUCTURED,
            nodes.T[:dimension] / 2 / cells,
        )
        last = len(elements)
        call(
            "section_write",
            *zone,
            "gas",
            TYPES[dimension, len(elements[0])],
            1,
            last,
            0,
            [n + 1 for cell in elements for n in cell],
        )
        for side, name in enumerate(SIDES[: 2 * dimension]):
            rows = [
                [TYPES[dimension - 1, len(face)], *(n + 1 for n in face)]
                for own, face in faces
                if own == side
            ]
            first, last, offsets = (
                last + 1,
                last + len(rows),
                np.cumsum([0, *map(len, rows)]).tolist(),
            )
            call(
                "poly_section_write",
                *zone,
                f"faces {side}" if conditions else name,
                MIXED,
                first,
                last,
                0,
                sum(rows, []),
                offsets,
            )
            if conditions:
                kind, points = (
                    (RANGE, [first, last]) if side % 2 else (LIST, list(range(first, last + 1)))
                )
                condition = call("boco_write", *zone, name, WALL, kind, len(points), points)
                call(
                    "boco_gridlocation_write",
                    *zone,
                    condition,
                    FACE_CENTER if dimension == 3 else EDGE_CENTER,
                    gives_index=False,
                )
    return path


def write_blocks(path, dimension, cells):
    """Two structured blocks that meet at x = 0.5."""
    counts = [cells // 2 + 1] + [cells + 1] * (dimension - 1)
    with base(path, dimension) as inside:
        for block in (0, 1):
            columns = np.indices(counts[::-1], dtype=float)[::-1] / cells
            columns[0] += block / 2
            zone = add_zone(
                inside,
                f"block {block}",
                [*counts, *(n - 1 for n in counts), *[0] * dimension],
                STRUCTURED,
                columns,
            )
            for side in (block, *range(2, 2 * dimension)):
                low, high = [1] * dimension, list(counts)
                low[side // 2] = high[side // 2] = counts[side // 2] if side % 2 else 1
                call("boco_write", *zone, SIDES[side], WALL, RANGE, 2, low + high)
    return path
