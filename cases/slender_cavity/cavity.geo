// A flat plate with a gap 2 mm wide and 6 mm deep, 40 mm behind its leading edge. Lengths are in mm.
DefineConstant[
  fineness = 1, // multiplies the cells in each direction
  height = 16,  // of the far field
  behind = 12   // length of the plate behind the gap
];
edges[] = {-3, 0, 40, 42, 42 + behind};
For i In {0:4}
  Point(1 + i) = {edges[i], 0, 0};
  Point(11 + i) = {edges[i], height, 0};
  Line(11 + i) = {1 + i, 11 + i};
EndFor
For i In {0:3}
  Line(1 + i) = {1 + i, 2 + i};
  Line(21 + i) = {11 + i, 12 + i};
  Curve Loop(1 + i) = {1 + i, 12 + i, -(21 + i), -(11 + i)};
  Plane Surface(1 + i) = {1 + i};
EndFor
Point(21) = {40, -6, 0};
Point(22) = {42, -6, 0};
Line(31) = {3, 21};
Line(32) = {21, 22};
Line(33) = {4, 22};
Curve Loop(5) = {31, 32, -33, -3};
Plane Surface(5) = {5};

// Cells are about 0.07 mm at the gap's lips, which is the free stream's mean free path.
Transfinite Curve{-1, -21} = Round(5 * fineness) + 1 Using Progression 1.5^(1 / fineness);
Transfinite Curve{2, 22} = Round(38 * fineness) + 1 Using Bump 0.06;
Transfinite Curve{3, 23, 32} = Round(16 * fineness) + 1 Using Bump 0.4;
Transfinite Curve{4, 24} = Round(14 * fineness) + 1 Using Progression 1.3^(1 / fineness);
Transfinite Curve{11:15} = Round(38 * fineness) + 1 Using Progression 1.08^(1 / fineness);
Transfinite Curve{31, 33} = Round(26 * fineness) + 1 Using Progression 1.085^(1 / fineness);
Transfinite Surface{1:5};
Recombine Surface{1:5};

Physical Curve("ahead") = {1};
Physical Curve("plate") = {2, 4};
Physical Curve("upstream_wall") = {31};
Physical Curve("floor") = {32};
Physical Curve("downstream_wall") = {33};
Physical Curve("outer") = {11, 21:24};
Physical Curve("exit") = {15};
Physical Surface("gas") = {1:5};
