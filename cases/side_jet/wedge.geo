// The upper half of a wedge of 7 degrees, 0.4 m long, with a slot 1 mm wide in the middle of its face.
// Mesh lines follow the face and its normal.
DefineConstant[
  fineness = 1, // multiplies the cells in each direction
  height = 0.3  // of the far field above the face
];
angle = 7 * Pi / 180;
face = 0.4 / Cos(angle);
stations[] = {0, face / 2 - 0.0005, face / 2 + 0.0005, face};
Point(1) = {-0.01, 0, 0};
Point(11) = {-0.01 - height * Sin(angle), height * Cos(angle), 0};
For i In {0:3}
  x = stations[i] * Cos(angle);
  y = stations[i] * Sin(angle);
  Point(2 + i) = {x, y, 0};
  Point(12 + i) = {x - height * Sin(angle), y + height * Cos(angle), 0};
EndFor
For i In {0:4}
  Line(11 + i) = {1 + i, 11 + i};
EndFor
For i In {0:3}
  Line(1 + i) = {1 + i, 2 + i};
  Line(21 + i) = {11 + i, 12 + i};
  Curve Loop(1 + i) = {1 + i, 12 + i, -(21 + i), -(11 + i)};
  Plane Surface(1 + i) = {1 + i};
EndFor

Transfinite Curve{1, 21} = Round(2 * fineness) + 1;
Transfinite Curve{-2, -22} = Round(62 * fineness) + 1 Using Progression 1.067^(1 / fineness);
Transfinite Curve{3, 23} = Round(4 * fineness) + 1;
Transfinite Curve{4, 24} = Round(52 * fineness) + 1 Using Progression 1.085^(1 / fineness);
Transfinite Curve{11:15} = Round(60 * fineness) + 1 Using Progression 1.08^(1 / fineness);
Transfinite Surface{1:4};
Recombine Surface{1:4};

Physical Curve("ahead") = {1};
Physical Curve("wedge") = {2, 4};
Physical Curve("jet") = {3};
Physical Curve("outer") = {11, 21:24};
Physical Curve("exit") = {15};
Physical Surface("gas") = {1:4};
