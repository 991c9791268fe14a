// The contour of the Apollo capsule, heat shield first, in metres. The quadrilaterals grow from the
// wall, and are not fitted to the shock.
DefineConstant[outward = 90, growth = 1.085];

// The radii of the heat shield, its shoulder and the apex.
shield = 4.694;
shoulder = 0.1956;
apex = 0.231;
length = 3.4306;
cone = 33 * Pi / 180;
ys = 1.956 - shoulder;
rim = Asin(ys / (shield - shoulder));
xs = shield - (shield - shoulder) * Cos(rim);

Point(1) = {0, 0, 0};
Point(2) = {shield - shield * Cos(rim), shield * Sin(rim), 0};
Point(3) = {xs + shoulder * Sin(cone), ys + shoulder * Cos(cone), 0};
Point(4) = {length - apex + apex * Sin(cone), apex * Cos(cone), 0};
Point(5) = {length, 0, 0};
Point(7) = {shield, 0, 0};
Point(8) = {xs, ys, 0};
Point(9) = {length - apex, 0, 0};
Circle(1) = {1, 7, 2};
Circle(2) = {2, 8, 3};
Line(3) = {3, 4};
Circle(4) = {4, 9, 5};

Point(11) = {-4, 0, 0};
Point(12) = {-3, 4, 0};
Point(13) = {3, 7, 0};
Point(14) = {8, 4, 0};
Point(15) = {9, 0, 0};
along[] = {24, 14, 20, 6};
For i In {1:5}
  Line(20 + i) = {i, 10 + i};
  Transfinite Curve{20 + i} = outward + 1 Using Progression growth;
EndFor
For i In {1:4}
  Line(10 + i) = {10 + i, 11 + i};
  Transfinite Curve{i, 10 + i} = along[i - 1] + 1;
  Curve Loop(i) = {i, 21 + i, -(10 + i), -(20 + i)};
  Plane Surface(i) = {i};
EndFor
Transfinite Surface{:};
Recombine Surface{:};

Physical Curve("capsule") = {1:4};
Physical Curve("axis") = {21, 25};
Physical Curve("outer") = {11:14};
Physical Surface("gas") = {1:4};
