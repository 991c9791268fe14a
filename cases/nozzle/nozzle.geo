// A conical nozzle after Rothe's, and its plume, in mm. The throat is at x = 0.
DefineConstant[
  fineness = 1,            // multiplies the cells along each direction
  plume = 80, spread = 70  // how far the plume is followed, along the axis and away from it
];
throat = 2.55; chamber = 8.3; lip = 20.9; // radii
bend = throat / 2;                        // the throat's radius of curvature
in = 30 * Pi / 180; out = 20 * Pi / 180;  // the cones' half angles

before = throat + bend * (1 - Cos(in));
after = throat + bend * (1 - Cos(out));
start = -bend * Sin(in) - (chamber - before) / Tan(in);
exit = bend * Sin(out) + (lip - after) / Tan(out);

// Stations from the chamber to the end of the plume, and the cells between them.
x[] = {start - 12, start, -bend * Sin(in), bend * Sin(out), exit, exit + plume};
r[] = {chamber, chamber, before, after, lip, 1.6 * lip};
cells[] = {7, 16, 4, 44, 22};
growth[] = {0.9, 0.92, 1, 1.05, 1.03};

For k In {0:5}
  Point(1 + k) = {x[k], 0, 0};
  Point(11 + k) = {x[k], r[k], 0};
  Line(21 + k) = {1 + k, 11 + k};
  Transfinite Curve{21 + k} = Round(20 * fineness) + 1 Using Progression 0.94^(1 / fineness);
EndFor
Point(20) = {0, throat + bend, 0};
For k In {0:4}
  Line(1 + k) = {1 + k, 2 + k};
  If (k == 2)
    Circle(11 + k) = {11 + k, 20, 12 + k};
  Else
    Line(11 + k) = {11 + k, 12 + k};
  EndIf
  Transfinite Curve{1 + k, 11 + k} = Round(cells[k] * fineness) + 1 Using Progression growth[k]^(1 / fineness);
  Curve Loop(1 + k) = {1 + k, 22 + k, -(11 + k), -(21 + k)};
  Plane Surface(1 + k) = {1 + k};
EndFor

Point(31) = {exit, spread, 0};
Point(32) = {exit + plume, spread, 0};
Line(31) = {15, 31};
Line(32) = {16, 32};
Line(33) = {31, 32};
Transfinite Curve{31, 32} = Round(16 * fineness) + 1 Using Progression 1.18^(1 / fineness);
Transfinite Curve{33} = Round(cells[4] * fineness) + 1 Using Progression growth[4]^(1 / fineness);
Curve Loop(6) = {15, 32, -33, -31};
Plane Surface(6) = {6};
Transfinite Surface{:};
Recombine Surface{:};

Physical Curve("chamber") = {21};
Physical Curve("axis") = {1:5};
Physical Curve("nozzle") = {11:14};
Physical Curve("space") = {26, 31, 32, 33};
Physical Surface("gas") = {1:6};
