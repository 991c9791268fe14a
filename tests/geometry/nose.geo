// The gas ahead of a sphere at the origin, in a stream along x, as far as the plane x = 0.
DefineConstant[
  tets = 0,      // 0: a half plane of quadrilaterals; 1: a quarter (y > 0, z > 0) of tetrahedra
  radius = 1,
  ahead = 1.45,  // the far field: its distance ahead of the centre,
  aside = 2.2,   // and beside it
  around = 30, outward = 60, growth = 1.075, // of the quadrilaterals
  fine = 0.062, coarse = 0.17                // the tetrahedra's size at the nose, and at x = 0
];

Point(1) = {0, 0, 0};
Point(2) = {(aside^2 / ahead - ahead) / 2, 0, 0}; // the centre of the far field
Point(3) = {-radius, 0, 0, fine};
Point(4) = {-ahead, 0, 0, fine};
Point(5) = {0, radius, 0, coarse};
Point(6) = {0, aside, 0, 1.3 * coarse};
Line(1) = {3, 4};
Line(2) = {5, 6};
Circle(3) = {3, 1, 5};
Circle(4) = {4, 2, 6};
Curve Loop(1) = {1, 4, -2, -3};
Plane Surface(1) = {1};

If (!tets)
  Transfinite Curve{1, 2} = outward + 1 Using Progression growth;
  Transfinite Curve{3, 4} = around + 1;
  Transfinite Surface{1};
  Recombine Surface{1};
  Physical Curve("axis") = {1};
  Physical Curve("exit") = {2};
  Physical Curve("sphere") = {3};
  Physical Curve("outer") = {4};
  Physical Surface("gas") = {1};
Else
  Point(7) = {0, 0, radius, coarse};
  Point(8) = {0, 0, aside, 1.3 * coarse};
  Line(5) = {7, 8};
  Circle(6) = {3, 1, 7};
  Circle(7) = {4, 2, 8};
  Circle(8) = {5, 1, 7};
  Circle(9) = {6, 1, 8};
  Curve Loop(2) = {1, 7, -5, -6};
  Curve Loop(3) = {2, 9, -5, -8};
  Curve Loop(4) = {3, 8, -6};
  Curve Loop(5) = {4, 9, -7};
  Plane Surface(2) = {2};
  Plane Surface(3) = {3};
  Surface(4) = {4} In Sphere {1};
  Surface(5) = {5} In Sphere {2};
  Surface Loop(1) = {1:5};
  Volume(1) = {1};
  Mesh.Algorithm = 5; // Delaunay: the frontal mesher would make the triangles all alike
  Physical Surface("mirrors", 1) = {1, 2};
  Physical Surface("exit", 2) = {3};
  Physical Surface("sphere", 3) = {4};
  Physical Surface("outer", 4) = {5};
  Physical Volume("gas", 5) = {1};
EndIf
