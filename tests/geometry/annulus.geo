// The gap between the circles of radius 1 and 2.
For k In {0:3}
  Point(1 + k) = {Cos(k * Pi / 2), Sin(k * Pi / 2), 0};
  Point(11 + k) = {2 * Cos(k * Pi / 2), 2 * Sin(k * Pi / 2), 0};
  Line(21 + k) = {1 + k, 11 + k};
EndFor
Point(20) = {0, 0, 0};
For k In {0:3}
  next = (k + 1) % 4;
  Circle(1 + k) = {1 + k, 20, 1 + next};
  Circle(11 + k) = {11 + k, 20, 11 + next};
  Curve Loop(1 + k) = {21 + k, 11 + k, -(21 + next), -(1 + k)};
  Plane Surface(1 + k) = {1 + k};
EndFor
Transfinite Curve{1:4, 11:14} = 13;
Transfinite Curve{21:24} = 17 Using Bump 0.2;
Transfinite Surface{:};
Recombine Surface{:};
Physical Curve("inner") = {1:4};
Physical Curve("outer") = {11:14};
Physical Surface("gas") = {1:4};
