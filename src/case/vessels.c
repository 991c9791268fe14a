#include "case/groups.h"
#include "case/sections.h"

// It lets gas in at any pressure that its surroundings have.
static bool forces_gas_in(const Boundary *boundary) {
    return boundary_holds_flow(boundary) ||
           (boundary_is_open(boundary) && !boundary_joins_vessel(boundary) &&
            boundary->state.density > 0);
}

static bool check_pressures(const Case *c, Error *error) {
    const SolverOptions *options = &c->solver;
    const Boundary *highest = NULL, *end = options->boundaries + options->boundary_count;
    for (const Boundary *b = options->boundaries; b < end; b++)
        if (boundary_has_type(b, "reservoir") &&
            (!highest || pressure_of(b->state) > pressure_of(highest->state)))
            highest = b;
    for (const Boundary *b = options->boundaries;
         b < end && highest && !count_boundaries(options, forces_gas_in); b++)
        if (boundary_has_type(b, "pressure_outlet") &&
            pressure_of(b->state) > (1 + 1e-12) * pressure_of(highest->state))
            return refuse_entry(
                entry_find(boundary_entry(c, (int)(b - options->boundaries)), "pressure"), error,
                "%g Pa is above the %g Pa of the reservoir '%s', so the gas would flow backward; "
                "lower it, or make this a reservoir too if that is meant",
                pressure_of(b->state), pressure_of(highest->state), highest->name);
    return true;
}

static bool check_way_out(const Case *c, Error *error) {
    const SolverOptions *options = &c->solver;
    if (count_boundaries(options, boundary_is_open) >
            count_boundaries(options, boundary_holds_flow) ||
        (case_entry(c, "time", "end_time") && !case_entry(c, "time", "tolerance")))
        return true;
    for (int b = 0; b < options->boundary_count; b++)
        if (boundary_holds_flow(&options->boundaries[b]))
            return refuse_entry(
                boundary_entry(c, b), error,
                "the gas that it lets in has no way out, so the pressure would rise for ever; add "
                "a pressure_outlet or a vacuum, or follow the filling up to a time.end_time");
    return true;
}

bool check_vessels(const Case *c, Error *error) {
    return check_pressures(c, error) && check_way_out(c, error);
}
