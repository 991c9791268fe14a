// A 3U CubeSat along x, with a 2 mm panel flush with its top (+y) face, in metres.
SetFactory("OpenCASCADE");
DefineConstant[
  fine = 0.025, coarse = 0.13, // the tetrahedra's size on the satellite, and in the far field
  margin = 0.3                 // between the two
];

Box(1) = {0, -0.05, -0.05, 0.34, 0.1, 0.1};
Box(2) = {0, 0.048, 0.05, 0.34, 0.002, 0.2};
BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Box(4) = {-margin, -0.05 - margin, -0.05 - margin,
          0.34 + 2 * margin, 0.1 + 2 * margin, 0.3 + 2 * margin};
BooleanDifference(5) = {Volume{4}; Delete;}{Volume{3}; Delete;};

e = 1e-4;
body[] = Surface In BoundingBox{-e, -0.05 - e, -0.05 - e, 0.34 + e, 0.05 + e, 0.25 + e};
outer[] = Surface{:};
outer[] -= body[];
MeshSize{PointsOf{Surface{outer[]};}} = coarse;
MeshSize{PointsOf{Surface{body[]};}} = fine;

Physical Surface("satellite") = {body[]};
Physical Surface("outer") = {outer[]};
Physical Volume("gas") = {5};
