// A rectangle or box from the origin, of any one cell shape, with boundaries left, right, bottom,
// top and in 3D back and front. Opposite sides have matching nodes.
DefineConstant[
  lx = 1, ly = 1, lz = 1, nx = 8, ny = 8,
  y0 = 0,       // moves it up
  nz = 0,       // 0 is 2D
  simplex = 0,  // 1: triangles, or prisms in 3D; 2: irregular triangles, or prisms on them
  tets = 0,     // 1: tetrahedra, with simplex above 0
  bump = 1,     // below 1 packs the cells toward the sides
  growth = 1    // of the cells along y
];

Point(1) = {0, y0, 0};
Point(2) = {lx, y0, 0};
Point(3) = {lx, y0 + ly, 0};
Point(4) = {0, y0 + ly, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {4, 3};
Line(4) = {1, 4};
Transfinite Curve{1, 3} = nx + 1 Using Bump bump;
Transfinite Curve{2, 4} = ny + 1 Using Bump bump;
If (growth != 1)
  Transfinite Curve{2, 4} = ny + 1 Using Progression growth;
EndIf
Curve Loop(1) = {1, 2, -3, -4};
Plane Surface(1) = {1};
Mesh.MeshSizeFromPoints = 0;
If (simplex < 2)
  Transfinite Surface{1};
Else
  Mesh.Algorithm = 5; // Delaunay: the frontal mesher would make them all alike
EndIf
If (simplex == 0)
  Recombine Surface{1};
EndIf

If (nz == 0)
  Physical Curve("bottom") = {1};
  Physical Curve("right") = {2};
  Physical Curve("top") = {3};
  Physical Curve("left") = {4};
  Physical Surface("gas") = {1};
Else
  If (tets)
    out[] = Extrude {0, 0, lz} { Surface{1}; Layers{nz}; };
  Else
    out[] = Extrude {0, 0, lz} { Surface{1}; Layers{nz}; Recombine; };
  EndIf
  Physical Surface("back") = {1};
  Physical Surface("front") = {out[0]};
  Physical Surface("bottom") = {out[2]};
  Physical Surface("right") = {out[3]};
  Physical Surface("top") = {out[4]};
  Physical Surface("left") = {out[5]};
  Physical Volume("gas") = {out[1]};
EndIf
