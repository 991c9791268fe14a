// The upper half of a plane channel, in units of its height.
DefineConstant[ length = 30, along = 60, across = 8 ];

Point(1) = {0, 0, 0};
Point(2) = {length, 0, 0};
Point(3) = {length, 0.5, 0};
Point(4) = {0, 0.5, 0};
For k In {1:4}
  Line(k) = {k, k % 4 + 1};
EndFor
Transfinite Curve{1, 3} = along + 1;
Transfinite Curve{2, 4} = across + 1;
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Transfinite Surface{1};
Recombine Surface{1};

Physical Curve("middle") = {1};
Physical Curve("outlet") = {2};
Physical Curve("wall") = {3};
Physical Curve("inlet") = {4};
Physical Surface("gas") = {1};
