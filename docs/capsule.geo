// A capsule, to be turned about the x axis, in metres. Each piece of the contour is joined to a
// piece of the far field by a block of quadrilaterals.
DefineConstant[ outward = 36, growth = 1.1 ];

// The contour, from the nose to the tail. Point 9 is the centre of the shield.
Point(1) = {0, 0, 0};
Point(2) = {0.03, 0.09, 0};
Point(3) = {0.14, 0.04, 0};
Point(4) = {0.14, 0, 0};
Point(9) = {0.15, 0, 0};
Circle(1) = {1, 9, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
along[] = {16, 20, 8}; // cells on each piece

// The far field, with a point for each of the contour's.
Point(11) = {-0.12, 0, 0};
Point(12) = {0, 0.25, 0};
Point(13) = {0.4, 0.3, 0};
Point(14) = {0.4, 0, 0};
Point(19) = {-0.1, 0.13, 0};
Spline(11) = {11, 19, 12};
Line(12) = {12, 13};
Line(13) = {13, 14};

For i In {1:4}
  Line(20 + i) = {i, 10 + i};
  Transfinite Curve{20 + i} = outward + 1 Using Progression growth;
EndFor
For i In {1:3}
  Curve Loop(i) = {i, 21 + i, -(10 + i), -(20 + i)};
  Plane Surface(i) = {i};
  Transfinite Curve{i, 10 + i} = along[i - 1] + 1;
  Transfinite Surface{i};
  Recombine Surface{i};
EndFor

Physical Curve("shield") = {1};
Physical Curve("back") = {2, 3};
Physical Curve("axis") = {21, 24};
Physical Curve("outer") = {11:13};
Physical Surface("gas") = {1:3};
