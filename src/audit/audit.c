#include "audit/audit.h"

#include "audit/checks.h"

void audit_case(const Case *c, const Solver *solver, Warnings *warnings) {
    warnings_append(warnings, &c->warnings);
    check_mesh(solver, c->body.path != NULL, warnings);
    check_mirrors(solver, warnings);
    check_gas_model(solver, warnings);
}

void audit_forecast(const Solver *solver, Warnings *warnings) {
    forecast_wall_layer(solver, warnings);
    forecast_outflows(solver, warnings);
}

void audit_flow(const Solver *solver, Warnings *warnings) {
    check_divergence(solver, warnings);
    check_repairs(solver, warnings);
    check_wall_layer(solver, warnings);
    check_far_fields(solver, warnings);
    check_outflows(solver, warnings);
    check_outlets(solver, warnings);
}

void audit_ending(const Case *c, const Solver *solver, Warnings *warnings) {
    check_settling(&c->schedule, solver, warnings);
    check_radiation(solver, warnings);
    check_mesh_error(c, solver, warnings);
}
