"""CGNS files written node by node, as the standard's file mapping lays them out. Unlike the
library's mid-level calls, this gives any version, width of integer and form of boundary."""

import ctypes
import ctypes.util

import numpy as np

from tests.harness.cgns import MIXED, TYPES

STORAGES = {"adf": 1, "hdf5": 2}
DATA_TYPES = {"int32": "I4", "int64": "I8", "float32": "R4", "float64": "R8", "uint8": "C1"}


def node(name, label, data=None, *children):
    if isinstance(data, str):
        data = np.frombuffer(data.encode(), np.uint8)
    elif isinstance(data, list):
        data = np.array(data, np.int32)
    return name, f"{label}_t", data, children


def write(path, dimension, *children, version=3.4, storage="adf", space=None):
    """`children` are those of the base, whose points have `space` coordinates."""
    library = ctypes.CDLL(ctypes.util.find_library("cgns"))
    file, root = ctypes.c_int(), ctypes.c_double()

    def call(name, *arguments):
        words = [word.encode() if isinstance(word, str) else word for word in arguments]
        assert getattr(library, f"cgio_{name}")(*words) == 0, name

    def add(parent, name, label, data, below):
        own = ctypes.c_double()
        call("create_node", file, parent, name, ctypes.byref(own))
        call("set_label", file, own, label)
        if data is not None:
            sizes = (ctypes.c_int * data.ndim)(*data.shape[::-1])  # as Debian's library has them
            call("set_dimensions", file, own, DATA_TYPES[data.dtype.name], data.ndim, sizes)
            call("write_all_data", file, own, data.tobytes())
        for child in below:
            add(own, *child)

    path.unlink(missing_ok=True)
    call("open_file", str(path), ord("w"), STORAGES[storage], ctypes.byref(file))
    call("get_root_id", file, ctypes.byref(root))
    add(root, *node("CGNSLibraryVersion", "CGNSLibraryVersion", np.float32([version])))
    add(root, *node("base", "CGNSBase", [dimension, space or dimension], *children))
    call("close_file", file)
    return path


def units(length):
    names = ("Kilogram", length, "Second", "Kelvin", "Radian")
    return node("DimensionalUnits", "DimensionalUnits", "".join(f"{n:32}" for n in names))


def condition(name, form, points, location=None, kind="BCWall", family=None):
    """`form` is PointRange, PointList, ElementRange or ElementList."""
    indices = np.int32(points).reshape(len(points), -1)
    return node(
        name,
        "BC",
        kind,
        node(form, "IndexRange" if "Range" in form else "IndexArray", indices),
        *([node("GridLocation", "GridLocation", location)] if location else []),
        *([node("FamilyName", "FamilyName", family)] if family else []),
    )


def zone(name, kind, sizes, columns, conditions, *children):
    arrays = [node(f"Coordinate{a}", "DataArray", values) for a, values in zip("XYZ", columns)]
    return node(
        name,
        "Zone",
        sizes,
        node("ZoneType", "ZoneType", kind),
        node("GridCoordinates", "GridCoordinates", None, *arrays),
        node("ZoneBC", "ZoneBC", None, *conditions),
        *children,
    )


def grid(*lines):
    """The coordinates of a structured block, with i running fastest."""
    return np.array(np.meshgrid(*lines[::-1], indexing="ij"), dtype=float)[::-1]


def block(name, columns, conditions, *children):
    counts = columns[0].shape[::-1]
    sizes = [list(counts), [n - 1 for n in counts], [0] * len(counts)]
    return zone(name, "Structured", sizes, columns, conditions, *children)


def side_range(columns, side):
    """The first and last vertex of a block's side: 0 and 1 are the ends of i, and so on."""
    high = list(columns[0].shape[::-1])
    low = [1] * len(high)
    low[side // 2] = high[side // 2] = high[side // 2] if side % 2 else 1
    return np.array([low, high])


def on_sides(columns, names, **more):
    """A range of vertices for each side that has a name."""
    ranges = ((name, side_range(columns, side)) for side, name in enumerate(names) if name)
    return [condition(name, "PointRange", points, **more) for name, points in ranges]


def unstructured(points, cells, faces, conditions=(), integer=np.int32, offsets=False):
    """A zone of MIXED sections: the cells, then one for each name in `faces`."""
    dimension, sections, last = points.shape[1], [], 0
    for name, elements in {"gas": cells, **faces}.items():
        rows = [[TYPES[dimension - (name != "gas"), len(e)], *np.add(e, 1)] for e in elements]
        arrays = {"ElementConnectivity": np.concatenate(rows)}
        if offsets:
            arrays["ElementStartOffset"] = np.cumsum([0, *map(len, rows)])
        span = node("ElementRange", "IndexRange", integer([last + 1, last + len(rows)]))
        data = [node(key, "DataArray", integer(values)) for key, values in arrays.items()]
        sections.append(node(name, "Elements", [MIXED, 0], span, *data))
        last += len(rows)
    sizes = integer([[len(points)], [len(cells)], [0]])
    return zone("zone", "Unstructured", sizes, points.T, conditions, *sections)
