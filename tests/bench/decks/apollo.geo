// Half of the Apollo capsule (z > 0), heat shield first, in metres: the quadrilaterals about its
// contour, turned about the x axis.
DefineConstant[
  fineness = 1, // multiplies the cells along each direction
  first_layer = 0.04,
  ahead = 3.5,  // the far field: from the nose,
  radius = 5.5, // from the axis,
  behind = 2    // and from the apex
];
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

Point(11) = {-ahead, 0, 0};
Point(12) = {-0.7 * ahead, 0.7 * radius, 0};
Point(13) = {2, radius, 0};
Point(14) = {length + behind, 0.6 * radius, 0};
Point(15) = {length + behind, 0, 0};
outward = Round(12 * fineness);
growth = 2;
For i In {1:200}
  growth = (1 + (growth - 1) * ahead * fineness / first_layer)^(1 / outward);
EndFor
along[] = {7, 5, 4, 1};
For i In {1:5}
  Line(20 + i) = {i, 10 + i};
  Transfinite Curve{20 + i} = outward + 1 Using Progression growth;
EndFor
For i In {1:4}
  Line(10 + i) = {10 + i, 11 + i};
  Transfinite Curve{i, 10 + i} = Round(along[i - 1] * fineness) + 1;
  Curve Loop(i) = {i, 21 + i, -(10 + i), -(20 + i)};
  Plane Surface(i) = {i};
EndFor
Transfinite Surface{:};
Recombine Surface{:};

// Gmsh turns by less than a half at a time. A block on the axis has one side fewer.
For i In {1:4}
  face = i;
  plane[] += face;
  For quarter In {1:2}
    made[] = Extrude {{1, 0, 0}, {0, 0, 0}, Pi / 2} { Surface{face}; Layers{Round(6 * fineness)}; Recombine; };
    face = made[0];
    capsule[] += made[2];
    outer[] += made[i == 4 ? 3 : 4];
  EndFor
  plane[] += face;
EndFor
Physical Surface("capsule") = {capsule[]};
Physical Surface("outer") = {outer[]};
Physical Surface("plane") = {plane[]};
Physical Volume("gas") = {Volume{:}};
