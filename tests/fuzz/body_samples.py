"""Writes a small body in each format to the given folder, for the fuzzer to start from."""

import math
import struct
import sys
from pathlib import Path

CORNERS = [(0, 0, 1), (2, 0, 1), (0, 3, 1)]
FLAT = [value for corner in CORNERS for value in corner]
ROWS = [" ".join(map(str, corner)) + "\n" for corner in CORNERS]
PLY = (
    "ply\nformat {} 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n"
    "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
)
CIRCLE = "".join(f"{math.cos(k / 3):.2f} {math.sin(k / 3):.2f}\n" for k in range(19))
SAMPLES = {
    "text.stl": "solid a\nfacet normal 0 0 1\nouter loop\nvertex "
    + "vertex ".join(ROWS)
    + "endloop\nendfacet\nendsolid\n",
    "binary.stl": struct.pack("<80sI12fH", b"solid", 1, 0, 0, 1, *FLAT, 0),
    "obj": "o a\nv " + "v ".join(ROWS) + "v 1 1 1\ng b\nf 1/1 2//1 -1 3\n",
    "text.ply": PLY.format("ascii") + "".join(ROWS) + "3 0 1 2\n",
    "binary.ply": PLY.format("binary_big_endian").encode()
    + struct.pack(">9fB3i", *FLAT, 3, 0, 1, 2),
    "lines": "#\n3 points\n3 lines\nPoints\n1 0 0\n2 0 1\n3 1 0\nLines\n1 1 2\n2 2 3\n3 3 1\n",
    "triangles": "#\n1 triangles\nTriangles\n1 2 0 0 1 2 0 1 0 3 1\n",
    "circle": "A title\n" + CIRCLE + "\n0 0\n2 1\n",
    "boxes": "x;y;name\n0;0;a\n2;0\n2;2\n0;2\n\n1;1;b\n3;1\n3;-1\n1;-1\n",
    "plate": "0,0\n3,1\n4,3\n3,1\n0,0\n",
    "lednicer": "a\n3. 3.\n\n0 0\n1 1\n4 0\n\n0 0\n1 -1\n4 0\n",
}

if __name__ == "__main__":
    for name, sample in SAMPLES.items():
        Path(sys.argv[1], name).write_bytes(sample.encode() if isinstance(sample, str) else sample)
