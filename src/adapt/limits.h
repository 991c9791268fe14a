// The constants that size a mesh, at a fineness of 1. Lengths and angles fall as 1/fineness. L is
// the diagonal of the box about the whole body.
#pragma once

// ---- The course

// Of the fineness, from one mesh to the next. Errors are taken to fall as the size of a cell to the
// power `assumed_order`: shocks, tips and edges allow no more.
static const double refinement = 1.6, assumed_order = 1;
static const double least_part_of_worst = 0.5; // of the greatest relative change, for any load
static const double least_refinement = 1.2;    // a smaller step would show too little of the error
static const double least_fineness = 0.4;      // a sphere then has 7 facets round
static const double usual_budget_2d = 6e4, usual_budget_3d = 3e5; // cells: minutes on two cores

// A first mesh that only has to find the shock is solved to this many tolerances, or for so many
// steps.
static const double scouting_tolerances = 3;
static const int longest_scouting = 3000;

// A run takes over the mesh study of its `initial` within this turn of the stream, rad, and this
// factor in its density, speed and temperature.
static const double inherited_turn = 0.36, inherited_factor = 1.3;

// ---- The domain

// Its margin in slow flow, in L. A body's disturbance falls as 1/r^2 in space and 1/r in a plane.
static const double slow_margin_3d = 8, slow_margin_planar = 25;
// What rarefied gas adds: this many free paths, and at most so many L.
static const double margin_paths = 10, rarefied_margin_3d = 1.5, rarefied_margin_planar = 5;
static const double least_margin = 0.4; // L: that of free-molecular flow, which needs none

// ---- The wall

static const double largest_facet = 0.08; // L
static const double smallest_facet_3d =
    0.025; // L; a rim of smaller ones would take most of the cells
static const double smallest_facet_2d = 0.002; // L
static const double facet_turn = 0.35;         // rad
static const double sharp_facet_3d = 0.05;     // L
static const double sharp_facet_2d = 0.015;    // L
static const double facet_growth = 0.4;

// ---- The layers

static const double first_layer = 0.06; // of the boundary layer's thickness
static const double layer_growth = 1.5;
static const double even_layers = 7; // would fill the shock layer
static const double outer_layers =
    2.5; // beyond the shock: half of its numerical width, and a margin
static const double outer_growth = 1.25;
static const double layer_reach = 0.35; // L

// Below this mean free path, in L, the shock is thin enough to fit the layers to.
static const double thin_shock_path = 0.015;
static const double shock_smoothing = 0.5; // of the largest facet: the distance it is smoothed over
// The least rise of log p that counts as a shock.
static const double weakest_shock = 0.25;
// The measured boundary layer counts as at least and at most this many times the estimate.
static const double thinnest_layer = 0.25, thickest_layer = 6;

// ---- The rest

static const double fill_size = 0.15;  // L, beside the body
static const double fill_growth = 0.3; // for each unit of distance
static const double fill_change = 0.4; // the relative change of the flow across a cell
static const double finest_fill_2d = 0.4, finest_fill_3d = 0.7; // of the size without that rule
static const double upstream_paths = 15; // particles begin about this far ahead
