// The CUBRC sharp double cone, of 25 and 55 degrees, in metres.
DefineConstant[
  ahead = 1, // 1: thin cells on the axis ahead of the tip; 0: the mesh starts at the tip
  outward = 64, growth = 1.055
];

x1 = 0.09208;
x2 = 0.15369;
x3 = 0.19368;
r1 = x1 * Tan(25 * Pi / 180);
r2 = r1 + (x2 - x1) * Tan(55 * Pi / 180);

// Point i is on the axis or the wall, and point 10 + i in the far field.
x[] = {-0.004, 0, x1, x2, x3};
y[] = {0, 0, r1, r2, r2};
far_x[] = {-0.006, -0.002, x1 - 0.02, x2 - 0.028, x3};
far_y[] = {0.005, 0.007, r1 + 0.022, r2 + 0.035, r2 + 0.085};
along[] = {4, 90, 90, 16};
first = ahead ? 1 : 2;
For i In {first:5}
  Point(i) = {x[i - 1], y[i - 1], 0};
  Point(10 + i) = {far_x[i - 1], far_y[i - 1], 0};
  Line(20 + i) = {i, 10 + i};
  Transfinite Curve{20 + i} = outward + 1 Using Progression growth;
EndFor
For i In {first:4}
  Line(i) = {i, i + 1};
  Line(10 + i) = {10 + i, 11 + i};
  Transfinite Curve{i, 10 + i} = along[i - 1] + 1;
  Curve Loop(i) = {i, 21 + i, -(10 + i), -(20 + i)};
  Plane Surface(i) = {i};
EndFor
Transfinite Surface{:};
Recombine Surface{:};

If (ahead)
  Physical Curve("axis") = {1};
EndIf
Physical Curve("cone") = {2:4};
Physical Curve("outer") = {20 + first, 10 + first:14};
Physical Curve("exit") = {25};
Physical Surface("gas") = {first:4};
