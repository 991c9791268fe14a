// The tuning constants of mending and remeshing. Lengths are parts of the body's diagonal, unless
// another unit is given.
#pragma once

// The most that one call may take: s of processor time, and bytes. A million triangles need a small
// part of each.
#define MOST_SECONDS 300
#define MOST_BYTES (8ULL << 30)

// Points this close are one: the rounding of the seven digits of an STL file.
#define ROUNDING 1e-6
// Cracks up to this wide are closed. The search widens tenfold at a time, from ROUNDING.
#define WIDEST_CRACK 1e-3
// A hole is filled if that adds no more than this part to the area around it.
#define LARGEST_HOLE 0.01
// What a sheet is given, and the part of its view that other sheets may fill. A hemisphere sees
// itself in half of its view, and is taken for a solid that lacks a face.
#define SHEET_THICKNESS 1e-3
#define MOST_SHEET_VIEW 0.45
// Faces nearer each other than this, across the gas, were meant to touch.
#define NARROWEST_GAP 1e-4
// How far solids that touch only along an edge or at a point grow into each other there.
#define NECK 1.5e-3
// Slivers lower than this are smoothed away, and so are steps between solids lower than that.
#define LOWEST_SLIVER 1e-4
#define LOWEST_STEP 1e-3
// A surface of more triangles is simplified, to within about that distance.
#define MOST_TRIANGLES 60000
#define SIMPLIFYING_DISTANCE 1e-4
// The most pairs of crossing triangles that are cut: exact arithmetic is slow.
#define MOST_CROSSINGS 200000
// Mending that moves the surface further is refused.
#define MOST_MOVED 0.01

// rad. An edge where the normal turns by more is sharp, and so is a corner of such edges.
#define SHARP_TURN 0.66
// rad. A lesser turn is kept as a crease where it is so many times that of the edges beside it.
#define CREASE_TURN 0.2
#define CREASE_CONTRAST 3.0
// rad. A point whose angles lack so much of a full turn is a tip: that of a cone of 70 degrees.
#define TIP_DEFECT 0.35
// Parts of the wanted length beyond which an edge is split or collapsed (Botsch and Kobbelt 2004).
#define LONGEST_EDGE (4.0 / 3)
#define SHORTEST_EDGE 0.75
// How far the middle of an edge may be from the surface, as a part of the wanted length. It holds
// edges to fillets that are tighter than the smallest size resolves.
#define MOST_SAG 0.07
// The most triangles that remeshing makes.
#define MOST_NEW_TRIANGLES 2000000
