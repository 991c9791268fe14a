"""Writes the sound CGNS files that cgns.c damages into the current folder."""

from pathlib import Path

import numpy as np

from tests.harness import cgns_nodes as cgns
from tests.harness import meshes
from tests.harness.cases import SIDES


def unstructured(shape, form):
    points, cells, faces = meshes.unit_box(shape, 2)
    first = len(cells) + 1
    conditions = {
        "sections": [cgns.condition("a", "ElementRange", [first, first + 1], family="body")],
        "faces": [cgns.condition("a", "PointList", [first, first + 1], "FaceCenter")],
        "vertices": [cgns.condition(n, "PointList", np.unique(f) + 1) for n, f in faces.items()],
    }[form]
    listed = {} if form == "vertices" and shape != "triangle" else faces
    return points.shape[1], cgns.unstructured(points, cells, listed, conditions)


def blocks(dimension):
    left, right = (cgns.grid([x, x + 1, x + 2], *[[0, 1]] * (dimension - 1)) for x in (0, 2))
    sides = SIDES[: 2 * dimension]
    vertices = np.indices(right[0].shape[::-1]).reshape(dimension, -1).T + 1
    conditions = [
        cgns.condition("left", "PointRange", [[1] * dimension] * 2, "IFaceCenter", "BCInflow"),
        cgns.condition("right", "PointRange", [[3] + [1] * (dimension - 1)] * 2, "FaceCenter"),
        cgns.condition("rest", "PointList", vertices),
    ]
    return (
        dimension,
        cgns.units("Inch"),
        cgns.block("a", left, cgns.on_sides(left, sides)),
        cgns.block("b", right, conditions),
    )


def polar():
    x, r, angle = cgns.grid([0, 1], [0, 1], [0, 1, 2])
    columns = [x, r * np.cos(angle), r * np.sin(angle)]
    return 3, cgns.block("a", columns, cgns.on_sides(columns, SIDES))


def normalised_with_rind():
    columns = cgns.grid(range(4), range(4))
    sides = cgns.on_sides(columns[:, 1:-1, 1:-1], "abcd")
    name, label, sizes, (kind, (*grid, arrays), conditions) = cgns.zone(
        "a", "Structured", [[2, 2], [1, 1], [0, 0]], columns, sides
    )
    conversion = cgns.node("DataConversion", "DataConversion", np.array([2.0, 1.0]))
    arrays = [(*array[:3], [conversion]) for array in arrays] + [cgns.node("Rind", "Rind", [1] * 4)]
    zone = name, label, sizes, [kind, (*grid, arrays), conditions]
    return 2, cgns.node("DataClass", "DataClass", "NormalizedByDimensional"), zone


if __name__ == "__main__":
    samples = [blocks(2), blocks(3), polar(), normalised_with_rind()]
    for shape in ("triangle", "hexahedron"):
        samples += [unstructured(shape, form) for form in ("sections", "faces", "vertices")]
    for index, sample in enumerate(samples):
        cgns.write(Path(f"{index}.cgns"), *sample)
