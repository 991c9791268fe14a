// A quarter of a sphere of radius 1 at the origin (y > 0, z > 0), in a stream along x. The hexahedra
// are those of a cube blown up to a sphere, and grow geometrically from the wall.
DefineConstant[
  across = 8,         // cells over 45 degrees
  outward = 36,       // cells from the wall to the far field
  first_layer = 0.01, // height of the wall cells
  far = 4             // radius of the far field
];

// The growth ratio that fills the gap with `outward` cells, as a fixed point.
growth = 2;
For i In {1:200}
  growth = (1 + (growth - 1) * (far - 1) / first_layer)^(1 / outward);
EndFor

// Corners of the quarter cube: x is -1 or 1, y and z are 0 or 1. Point 10 + k is on the wall and point
// 20 + k in the far field, with k = 4 (x > 0) + 2 y + z.
Point(1) = {0, 0, 0};
For k In {0:7}
  x = k < 4 ? -1 : 1;
  y = Floor(k / 2) % 2;
  z = k % 2;
  length = Sqrt(1 + y + z);
  Point(10 + k) = {x / length, y / length, z / length};
  Point(20 + k) = {far * x / length, far * y / length, far * z / length};
  Line(30 + k) = {10 + k, 20 + k};
EndFor
Transfinite Curve{30:37} = outward + 1 Using Progression growth;

// Arcs 100 + e on the wall and 200 + e in the far field, and the surface 300 + e between them.
from[] = {0, 1, 3, 2, 4, 5, 7, 6, 1, 3, 2};
to[] = {1, 3, 2, 0, 5, 7, 6, 4, 5, 7, 6};
For e In {0:10}
  Circle(100 + e) = {10 + from[e], 1, 10 + to[e]};
  Circle(200 + e) = {20 + from[e], 1, 20 + to[e]};
  Transfinite Curve{100 + e, 200 + e} = (e < 8 ? across : 2 * across) + 1;
  Curve Loop(300 + e) = {100 + e, 30 + to[e], -(200 + e), -(30 + from[e])};
  Plane Surface(300 + e) = {300 + e};
EndFor

// Four patches, each with the arcs around it and their directions.
arcs[] = {0, 1, 2, 3, 4, 5, 6, 7, 1, 9, 5, 8, 2, 10, 6, 9};
signs[] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, 1, 1, -1, -1};
For p In {0:3}
  between[] = {};
  For shell In {1:2}
    loop[] = {};
    For i In {4 * p:4 * p + 3}
      loop[] += signs[i] * (100 * shell + arcs[i]);
      between[i - 4 * p] = 300 + arcs[i];
    EndFor
    Curve Loop(100 * shell + p) = {loop[]};
    Surface(100 * shell + p) = {100 * shell + p} In Sphere {1};
  EndFor
  Surface Loop(p + 1) = {100 + p, 200 + p, between[]};
  Volume(p + 1) = {p + 1};
EndFor
Transfinite Surface{:};
Recombine Surface{:};
Transfinite Volume{:};

Physical Surface("sphere") = {100:103};
Physical Surface("outer") = {200:203};
Physical Surface("plane_y") = {300, 304, 308};
Physical Surface("plane_z") = {303, 307, 310};
Physical Volume("gas") = {1:4};
