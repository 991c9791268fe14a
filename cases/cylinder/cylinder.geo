// The upper half of a cylinder of radius 1 at the origin, in a stream along x. With
// mesh.axisymmetric it is a sphere. Quadrilaterals grow geometrically from the wall.
DefineConstant[
  around = 60,         // cells along the half circle
  outward = 60,        // cells from the wall to the far field
  first_layer = 0.005, // height of the wall cells at the nose
  upstream = 4,        // the far field, an ellipse: its distance ahead of the centre,
  downstream = 6,      // behind it,
  height = 6,          // and above it
  triangles = 0,       // 1 halves each quadrilateral
  depth = 0,           // above 0 extrudes the mesh along z,
  layers = 1           // in this many layers
];

Point(1) = {0, 0, 0};
Point(2) = {-1, 0, 0};
Point(3) = {0, 1, 0};
Point(4) = {1, 0, 0};
Point(5) = {-upstream, 0, 0};
Point(6) = {0, height, 0};
Point(7) = {downstream, 0, 0};

Circle(1) = {2, 1, 3};
Circle(2) = {3, 1, 4};
Ellipse(3) = {5, 1, upstream > height ? 5 : 6, 6};
Ellipse(4) = {6, 1, downstream > height ? 7 : 6, 7};
Line(5) = {2, 5};
Line(6) = {3, 6};
Line(7) = {4, 7};

// The growth ratio that fills the line ahead of the nose, by bisection.
low = 0.5;
high = 3;
For i In {1:50}
  growth = (low + high) / 2;
  If (first_layer * (growth^outward - 1) / (growth - 1) > upstream - 1)
    high = growth;
  Else
    low = growth;
  EndIf
EndFor

// The far field's cells grow aft from the size that they have ahead of the top.
quarter = Round(around / 2);
Transfinite Curve{1:3} = quarter + 1;
Transfinite Curve{4} = quarter + 1
  Using Progression (Hypot(downstream, height) / Hypot(upstream, height))^(2 / quarter);
Transfinite Curve{5:7} = outward + 1 Using Progression growth;
Curve Loop(1) = {1, 6, -3, -5};
Curve Loop(2) = {2, 7, -4, -6};
Plane Surface(1) = {1};
Plane Surface(2) = {2};
Transfinite Surface{1, 2} Alternate;
If (!triangles)
  Recombine Surface{1, 2};
EndIf

If (depth == 0)
  Physical Curve("cylinder") = {1, 2};
  Physical Curve("outer") = {3, 4};
  Physical Curve("centerline") = {5, 7};
  Physical Surface("gas") = {1, 2};
Else
  fore[] = Extrude {0, 0, depth} { Surface{1}; Layers{layers}; Recombine; };
  aft[] = Extrude {0, 0, depth} { Surface{2}; Layers{layers}; Recombine; };
  Physical Surface("cylinder") = {fore[2], aft[2]};
  Physical Surface("outer") = {fore[4], aft[4]};
  Physical Surface("centerline") = {fore[5], aft[3]};
  Physical Surface("sides") = {1, 2, fore[0], aft[0]};
  Physical Volume("gas") = {fore[1], aft[1]};
EndIf
