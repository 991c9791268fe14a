// The checks that audit.c runs, by the file that holds them. All are collective.
#pragma once

#include "case/case.h"

// mesh_quality.c
void check_mesh(const Solver *solver, bool is_generated, Warnings *warnings);

// mesh_error.c
void check_mesh_error(const Case *c, const Solver *solver, Warnings *warnings);

// gas_model.c
void check_gas_model(const Solver *solver, Warnings *warnings);

// wall_layer.c
void forecast_wall_layer(const Solver *solver, Warnings *warnings);
void check_wall_layer(const Solver *solver, Warnings *warnings);

// boundaries.c
void check_mirrors(const Solver *solver, Warnings *warnings);
void forecast_outflows(const Solver *solver, Warnings *warnings);
void check_outflows(const Solver *solver, Warnings *warnings);
void check_outlets(const Solver *solver, Warnings *warnings);

// far_field.c
void check_far_fields(const Solver *solver, Warnings *warnings);

// convergence.c
void check_repairs(const Solver *solver, Warnings *warnings);
void check_radiation(const Solver *solver, Warnings *warnings);
void check_divergence(const Solver *solver, Warnings *warnings);
void check_settling(const Schedule *schedule, const Solver *solver, Warnings *warnings);
