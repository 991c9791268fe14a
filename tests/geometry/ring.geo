// A cylinder of radius 1 in a circle of radius 5.
DefineConstant[
  whole = 0,    // 0: the upper half; 1: the same cells and their mirror images
  quarter = 15, // cells over 90 degrees
  outward = 30, growth = 1.12
];

Point(1) = {0, 0, 0};
For i In {0:(whole ? 3 : 2)}
  Point(10 + i) = {Cos(i * Pi / 2), Sin(i * Pi / 2), 0};
  Point(20 + i) = {5 * Cos(i * Pi / 2), 5 * Sin(i * Pi / 2), 0};
  Line(30 + i) = {10 + i, 20 + i};
  Transfinite Curve{30 + i} = outward + 1 Using Progression growth;
EndFor
last = whole ? 3 : 1;
For i In {0:last}
  j = (i + 1) % 4;
  Circle(10 + i) = {10 + i, 1, 10 + j};
  Circle(20 + i) = {20 + i, 1, 20 + j};
  Transfinite Curve{10 + i, 20 + i} = quarter + 1;
  Curve Loop(i + 1) = {30 + i, 20 + i, -(30 + j), -(10 + i)};
  Plane Surface(i + 1) = {i + 1};
EndFor
Transfinite Surface{:};
Recombine Surface{:};

Physical Curve("cylinder") = {10:10 + last};
Physical Curve("outer") = {20:20 + last};
If (!whole)
  Physical Curve("mirror") = {30, 32};
EndIf
Physical Surface("gas") = {1:last + 1};
