// A tube of radius 1 from x = 0 to `length`, between two round tanks, for an axisymmetric case.
DefineConstant[
  length = 10, before = 8, after = 4, // the last two are each tank's length and radius
  lip = 0.05, growth = 1.2            // the cells' size at the ends of the tube's wall, and their ratio
];

x[] = {-before, 0, length, length + after};
For k In {0:3}
  Point(1 + k) = {x[k], 0, 0};
  Point(11 + k) = {x[k], 1, 0};
  Line(21 + k) = {1 + k, 11 + k};
EndFor
For k In {0:2}
  Line(1 + k) = {1 + k, 2 + k};
  Line(11 + k) = {11 + k, 12 + k};
  Curve Loop(1 + k) = {1 + k, 22 + k, -(11 + k), -(21 + k)};
  Plane Surface(1 + k) = {1 + k};
EndFor
For k In {0:3}
  Point(31 + k) = {x[k], k < 2 ? before : after, 0};
  Line(31 + k) = {11 + k, 31 + k};
EndFor
Line(41) = {31, 32};
Line(42) = {33, 34};
Curve Loop(4) = {11, 32, -41, -31};
Curve Loop(5) = {13, 34, -42, -33};
Plane Surface(4) = {4};
Plane Surface(5) = {5};

spans[] = {1, before, after, length / 2};
For k In {0:3}
  cells[k] = Ceil(Log(1 + spans[k] * (growth - 1) / lip) / Log(growth));
EndFor
Transfinite Curve{-21, -22, -23, -24} = cells[0] + 1 Using Progression growth;
Transfinite Curve{-1, -11, -41, 31, 32} = cells[1] + 1 Using Progression growth;
Transfinite Curve{3, 13, 42, 33, 34} = cells[2] + 1 Using Progression growth;
Transfinite Curve{2, 12} = 2 * cells[3] + 1 Using Bump growth^(-1.3 * cells[3]);
Transfinite Surface{:};
Recombine Surface{:};

Physical Curve("supply") = {21, 31};
Physical Curve("pump") = {24, 34};
Physical Curve("walls") = {41, 32, 12, 33, 42};
Physical Curve("axis") = {1:3};
Physical Surface("gas") = {1:5};
