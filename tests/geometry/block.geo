// A box about the origin, in a larger one. With a depth of 0 it is a plate in the plane x = 0.
SetFactory("OpenCASCADE");
DefineConstant[ lx = 1, ly = 0.6, lz = 0.8, margin = 0.3, size = 0.4 ];

Box(1) = {-lx / 2 - margin, -ly / 2 - margin, -lz / 2 - margin,
          lx + 2 * margin, ly + 2 * margin, lz + 2 * margin};
If (lx > 0)
  Box(2) = {-lx / 2, -ly / 2, -lz / 2, lx, ly, lz};
  BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}
Else
  Rectangle(20) = {-lz / 2, -ly / 2, 0, lz, ly};
  Rotate {{0, 1, 0}, {0, 0, 0}, Pi / 2} { Surface{20}; }
  Surface{20} In Volume{1};
EndIf

e = 1e-4;
body[] = Surface In BoundingBox{-lx / 2 - e, -ly / 2 - e, -lz / 2 - e, lx / 2 + e, ly / 2 + e, lz / 2 + e};
outer[] = Surface{:};
outer[] -= body[];
MeshSize{Point{:}} = size;
Physical Surface("body") = {body[]};
Physical Surface("outer") = {outer[]};
Physical Volume("gas") = {Volume{:}};
