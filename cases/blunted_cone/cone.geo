// The 70 degree blunted cone of Allegre, Bisch and Lengrand, with its sting. Lengths are in mm, and
// the nose is at the origin. The meridian plane serves as it is for axisymmetric flow, or is turned
// through half a circle (z > 0).
DefineConstant[
  fineness = 1,       // multiplies the cells in each direction of the meridian plane
  first_layer = 0.03, // height of the wall cells at the nose
  upstream = 12,      // distance of the far field from the nose
  sectors = 0         // above 0 gives the 3D half model, with this many cells in a quarter turn
];
end = 75; // the sting runs on through the exit
outward = Round(40 * fineness);

// The contour: nose, cone, shoulder, base, fillet and sting. Points 31 to 33 are centres.
Point(1) = {0, 0, 0};
Point(2) = {12.5 * (1 - Cos(Pi / 9)), 12.5 * Sin(Pi / 9), 0};
shoulder = 9.172293;
base = shoulder + 1.25;
Point(3) = {shoulder - 1.25 * Cos(Pi / 9), 23.75 + 1.25 * Sin(Pi / 9), 0};
Point(4) = {shoulder, 25, 0};
Point(5) = {base, 23.75, 0};
Point(6) = {base, 8.33, 0};
Point(7) = {base + 2.08 * (1 - Sqrt(0.5)), 8.33 - 2.08 * Sqrt(0.5), 0};
Point(8) = {base + 2.08, 6.25, 0};
Point(9) = {end, 6.25, 0};
Point(31) = {12.5, 0, 0};
Point(32) = {shoulder, 23.75, 0};
Point(33) = {base + 2.08, 8.33, 0};
Circle(1) = {1, 31, 2};
Line(2) = {2, 3};
Circle(3) = {3, 32, 4};
Circle(4) = {4, 32, 5};
Line(5) = {5, 6};
Circle(6) = {6, 33, 7};
Circle(7) = {7, 33, 8};
Line(8) = {8, 9};

// The far field. Lines 21 to 24 join it to the contour.
Point(11) = {-upstream, 0, 0};
Point(13) = {6 - 1.25 * upstream, 26 + 0.5 * upstream, 0};
Point(14) = {shoulder, 45 + 1.3 * upstream, 0};
Point(15) = {end, 70 + 2 * upstream, 0};
Point(16) = {end, 23.75, 0};
Line(11) = {11, 13};
Line(12) = {13, 14};
Line(13) = {14, 15};
Line(14) = {15, 16};
Line(15) = {16, 9};
Line(21) = {1, 11};
Line(22) = {3, 13};
Line(23) = {4, 14};
Line(24) = {5, 16};

// The growth ratio that fills the line ahead of the nose, as a fixed point.
growth = 2;
For i In {1:200}
  growth = (1 + (growth - 1) * upstream / first_layer)^(1 / outward);
EndFor
nose = Round(4 * fineness);
cone = Round(18 * fineness);
top = Round(8 * fineness);
side = Round(9 * fineness);
back = Round(13 * fineness);
fillet = Round(2 * fineness);
lining = Round(0.4 * outward);
Transfinite Curve{1} = nose + 1;
Transfinite Curve{-2} = cone + 1 Using Progression 1.06^(1 / fineness);
Transfinite Curve{11} = nose + cone + 1;
Transfinite Curve{3, 12, 13} = top + 1;
Transfinite Curve{-14} = side + 1 Using Progression 1.1^(1 / fineness);
Transfinite Curve{4} = top + side + 1;
Transfinite Curve{5} = back + 1 Using Bump 0.25;
Transfinite Curve{6} = fillet + 1;
Transfinite Curve{15} = back + fillet + 1 Using Bump 0.4;
Transfinite Curve{7} = lining + 1 Using Progression growth;
Transfinite Curve{8} = outward - lining + 1 Using Progression growth;
Transfinite Curve{21:24} = outward + 1 Using Progression growth;
Curve Loop(1) = {1, 2, 22, -11, -21};
Curve Loop(2) = {3, 23, -12, -22};
Curve Loop(3) = {4, 24, -14, -13, -23};
Curve Loop(4) = {5, 6, 7, 8, -15, -24};
For s In {1:4}
  Plane Surface(s) = {s};
EndFor
Transfinite Surface{1} = {1, 3, 13, 11};
Transfinite Surface{2};
Transfinite Surface{3} = {4, 5, 16, 14};
Transfinite Surface{4} = {5, 7, 9, 16};
Recombine Surface{1:4};

If (sectors == 0)
  Physical Curve("cone") = {1:5};
  Physical Curve("sting") = {6:8};
  Physical Curve("outer") = {11:13};
  Physical Curve("exit") = {14, 15};
  Physical Curve("centerline") = {21};
  Physical Surface("gas") = {1:4};
Else
  // Each surface gives its image, its volume, and a surface for each curve off the axis.
  images[] = {1:4};
  cones[] = {};
  stings[] = {};
  outers[] = {};
  exits[] = {};
  For quarter In {1:2}
    made[] = Extrude {{1, 0, 0}, {0, 0, 0}, Pi / 2} { Surface{images[]}; Layers{sectors}; Recombine; };
    images[] = made[{0, 6, 12, 19}];
    cones[] += made[{2, 3, 8, 14, 21}];
    stings[] += made[{22:24}];
    outers[] += made[{5, 10, 17}];
    exits[] += made[{16, 25}];
  EndFor
  Physical Surface("cone") = {cones[]};
  Physical Surface("sting") = {stings[]};
  Physical Surface("outer") = {outers[]};
  Physical Surface("exit") = {exits[]};
  Physical Surface("centerline") = {1:4, images[]};
  Physical Volume("gas") = {Volume{:}};
EndIf
