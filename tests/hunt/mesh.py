"""Meshes from mapped lattices, and their mirrored, moved and extruded copies."""

from dataclasses import dataclass, replace

import numpy as np

from tests.harness.meshes import CUBE, FACE_TYPES, PIECES, PLANAR

PLANE = "plane"  # the boundary on y = 0


@dataclass(frozen=True)
class Mesh:
    shape: str
    nodes: np.ndarray
    cells: list  # of lists of nodes
    faces: list  # of a boundary's name and a list of nodes

    @property
    def dimension(self):
        return 2 if self.shape in PLANAR else 3

    @property
    def names(self):
        return list(dict.fromkeys(name for name, _ in self.faces))

    def normals(self, names):
        """Of the faces on these boundaries, with either sign."""
        rows = []
        for name, face in self.faces:
            if name in names:
                edges = self.nodes[face[1:3]] - self.nodes[face[0]]
                normal = np.cross(edges[0], edges[1] if len(edges) > 1 else (0, 0, 1))
                rows.append(normal / np.linalg.norm(normal))
        return np.reshape(rows, (-1, 3))

    def moved(self, matrix):
        return replace(self, nodes=self.nodes @ matrix.T)

    def mirrored(self):
        """With its image in y = 0. The image's boundaries end in _image."""
        shared = {n for name, face in self.faces if name == PLANE for n in face}
        copied = [n for n in range(len(self.nodes)) if n not in shared]
        places = {n: len(self.nodes) + k for k, n in enumerate(copied)}
        faces = [(name, face) for name, face in self.faces if name != PLANE]

        def image(corners):
            return [places.get(n, n) for n in corners]

        return Mesh(
            self.shape,
            np.vstack([self.nodes, self.nodes[copied] * (1, -1, 1)]),
            self.cells + [image(cell) for cell in self.cells],
            faces + [(f"{name}_image", image(face)) for name, face in faces],
        )

    def extruded(self, depth):
        """One layer of prisms or hexahedra, between the boundaries `back` and `front`."""

        def above(corners):
            return [n + len(self.nodes) for n in corners]

        return Mesh(
            "prism" if self.shape == "triangle" else "hexahedron",
            np.vstack([self.nodes, self.nodes + (0, 0, depth)]),
            [cell + above(cell) for cell in self.cells],
            [(name, face + above(face[::-1])) for name, face in self.faces]
            + [("back", cell) for cell in self.cells]
            + [("front", above(cell)) for cell in self.cells],
        )

    def write(self, path):
        groups = {name: k + 1 for k, name in enumerate(self.names)}
        rows = [(FACE_TYPES[len(face)], groups[name], face) for name, face in self.faces]
        rows += [(PIECES[self.shape][0], 99, cell) for cell in self.cells]
        sections = {
            "PhysicalNames": [f'{self.dimension - 1} {k} "{name}"' for name, k in groups.items()],
            "Nodes": [
                f"{i + 1} {x!r} {y!r} {z!r}" for i, (x, y, z) in enumerate(self.nodes.tolist())
            ],
            "Elements": [
                f"{i + 1} {kind} 2 {group} {group} " + " ".join(str(n + 1) for n in corners)
                for i, (kind, group, corners) in enumerate(rows)
            ],
        }
        text = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
        for name, lines in sections.items():
            text += f"${name}\n{len(lines)}\n" + "\n".join(lines) + f"\n$End{name}\n"
        path.write_text(text)


def faces_on(piece, axis, end, dimension):
    """The face of a piece that lies on one side of its cube, if any, with its corners in turn."""
    face = [k for k in piece if k < len(CUBE) and CUBE[k][axis] == end]
    if len(face) >= dimension:
        across = np.delete(np.array(CUBE)[face], axis, axis=1) - 0.5
        yield [face[k] for k in np.argsort(np.arctan2(across[:, 1], across[:, 0]))]


def from_lattice(shape, points, gas, name_of):
    """Cuts the lattice cells (i, j, k) where `gas` is true into `shape`.

    points[i, j, k] is a node. name_of(cell, axis, end) names a side of the lattice, and what
    borders a cell without gas is `body`.
    """
    dimension = 2 if shape in PLANAR else 3
    pieces = PIECES[shape][1]
    sides = {
        (axis, end): [face for piece in pieces for face in faces_on(piece, axis, end, dimension)]
        for axis in range(dimension)
        for end in (0, 1)
    }
    numbers, cells, faces = {}, [], []
    for cell in np.argwhere(gas):
        corners = points[tuple((cell + CUBE).T)]
        corners = [tuple(point) for point in (*corners, corners.mean(axis=0))]

        def numbered(picks):
            return [numbers.setdefault(corners[k], len(numbers)) for k in picks]

        cells += map(numbered, pieces)
        for (axis, end), picks in sides.items():
            beyond = cell.copy()
            beyond[axis] += 2 * end - 1
            inside = 0 <= beyond[axis] < gas.shape[axis]
            if not (inside and gas[tuple(beyond)]):
                name = "body" if inside else name_of(cell, axis, end)
                faces += [(name, numbered(face)) for face in picks]
    return Mesh(shape, np.array(list(numbers)), cells, faces)
