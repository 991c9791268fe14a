// An ellipse with a chord of 2 along x, in a circle of radius 4: a body that lifts.
DefineConstant[ thickness = 0.8, quarter = 6, outward = 12 ];
Point(20) = {0, 0, 0};
For k In {0:3}
  Point(1 + k) = {Cos(k * Pi / 2), thickness / 2 * Sin(k * Pi / 2), 0};
  Point(11 + k) = {4 * Cos(k * Pi / 2), 4 * Sin(k * Pi / 2), 0};
  Line(21 + k) = {1 + k, 11 + k};
EndFor
For k In {0:3}
  next = (k + 1) % 4;
  Ellipse(1 + k) = {1 + k, 20, 1, 1 + next};
  Circle(11 + k) = {11 + k, 20, 11 + next};
  Curve Loop(1 + k) = {21 + k, 11 + k, -(21 + next), -(1 + k)};
  Plane Surface(1 + k) = {1 + k};
EndFor
Transfinite Curve{1:4, 11:14} = quarter + 1;
Transfinite Curve{21:24} = outward + 1 Using Progression 1.25^(12 / outward);
Transfinite Surface{:};
Recombine Surface{:};
Physical Curve("body") = {1:4};
Physical Curve("outer") = {11:14};
Physical Surface("gas") = {1:4};
