// A wall without a given temperature, and the vessel behind an inlet, each store what a step brings
// them beyond their balance. So that balance holds in the mean, whatever the noise.
#include "solver/update/update.h"
#include "solver/wave/wave.h"

static Primitive *given_of(const Problem *problem, const Face *face) {
    return &problem->given[boundary_index(problem, face)];
}

// d(heat flux)/d(R T) of a wall: the gas's conduction from the centroid, in series with the
// accommodation of the molecules that strike it.
static double conductance(const Problem *problem, const Face *face, const WallFace *wall,
                          Primitive usual) {
    Gas perfect = perfect_gas(problem->options);
    const Gas *gas = &perfect;
    double kinetic = boundary_at(problem, face->right)->accommodation.energy *
                     (gas->internal_dof + 4) / 2 * greater(wall->usual_incident, 0),
           conduction = gas_viscosity(gas, greater(wall->theta, usual.theta)) *
                        (gas->internal_dof + 5) / (2 * gas->prandtl * face_distance(face));
    return kinetic * conduction / (kinetic + conduction);
}

// The root of linear x + quartic x^4 = sum, by Newton's method from above.
static double balancing_theta(double linear, double quartic, double sum) {
    if (quartic == 0)
        return sum / linear;
    double x = lesser(sum / linear, sqrt(sqrt(sum / quartic))), change = x;
    while (change > 1e-12 * x) {
        double cubic = quartic * x * x * x;
        change = ((linear + cubic) * x - sum) / (linear + 4 * cubic);
        x -= change;
    }
    return x;
}

// The wall's store is G theta + E(theta), with the conductance G and the emission E. It gains a
// fraction of the heat that is left over, and a small one where particles make that noisy. That
// fraction and G follow moving averages, or they would weigh the noise unevenly.
static void heat_wall(const Responses *responses, const Face *face, Exchange exchange,
                      WallFace *wall) {
    const Problem *problem = responses->problem;
    const SolverOptions *options = problem->options;
    const Cell *cell = &responses->cells[face->left];
    Primitive usual = ema_state(problem, cell);
    double flying = cell->now.eta *
                    exp(-cell->dt / relaxation_time(cell_gas(problem, face->left), usual)),
           gain = 1 / (wall_response_steps + options->criterion.ema_steps * flying),
           gas_constant = options->gas.gas_constant;
    wall->usual_incident += gain * (exchange.incident / face->area - wall->usual_incident);
    double linear = conductance(problem, face, wall, usual),
           quartic = boundary_at(problem, face->right)->emissivity * stefan_boltzmann /
                     square(square(gas_constant)),
           emitted = quartic * square(square(wall->theta)), store = linear * wall->theta + emitted,
           received = wall_load(problem, face, exchange.net).heat +
                      quartic * square(square(gas_constant * sky_temperature));
    if (!(store > 0)) // no gas has reached it
        return;
    double theta =
        balancing_theta(linear, quartic, greater(store + gain * (received - emitted), store / 2));
    const Scales *scales = &problem->clock->scales;
    wall->theta = clamp(theta, greatest_cooling * scales->coldest_theta,
                        greatest_heating * scales->hottest_theta);
    given_of(problem, face)->theta = wall->theta;
}

// The density of a vessel at rest that sends this mass flux.
static double effusing_density(const Boundary *inlet, double mass_flux) {
    return mass_flux * sqrt(2 * M_PI / inlet->state.theta);
}

// It makes up for what comes back from a cell in equilibrium.
static double first_supply(const Boundary *inlet, Primitive inside) {
    return effusing_density(inlet, inlet->mass_flow / inlet->area) +
           inside.density * inside.theta / inlet->state.theta;
}

// Noise can take the supply below nothing for a step.
static void show_supply(const Problem *problem, const Face *face, const Opening *opening) {
    const Boundary *inlet = boundary_at(problem, face->right);
    given_of(problem, face)->density = greater(
        opening->supply, least_filling * effusing_density(inlet, inlet->mass_flow / inlet->area));
}

// Each face holds its own share of the flow in dense gas. In rarefied gas they pool their supplies,
// as faces of one vessel.
static void feed_inlet(const Responses *responses, const Wave *wave, const Exchange *exchanges,
                       const Boundary *inlet) {
    const Problem *problem = responses->problem;
    enum { AREA, SUPPLY, SUMS };
    ExactSum sums[SUMS] = {0};
    for (LocalIndex o = 0; o < problem->open_count; o++) {
        const Face *face = open_face(problem, o);
        if (boundary_at(problem, face->right) != inlet || is_dense_opening(wave, face))
            continue;
        double lack = inlet->mass_flow / inlet->area +
                      exchanges[boundary_index(problem, face)].net.mass / face->area;
        responses->openings[o].supply += effusing_density(inlet, lack) / inlet_response_steps;
        exact_sum_add(&sums[AREA], face->area);
        exact_sum_add(&sums[SUPPLY], face->area * responses->openings[o].supply);
    }
    double totals[SUMS];
    team_total(problem->team, sums, SUMS, totals);
    Primitive pool = {.density = totals[SUPPLY] / totals[AREA], .theta = inlet->state.theta};
    double pooled =
        pool.density > 0 ? 1 - opening_continuum(inlet, &problem->options->gas, pool, pool) : 0;
    for (LocalIndex o = 0; o < problem->open_count; o++) {
        const Face *face = open_face(problem, o);
        Opening *opening = &responses->openings[o];
        if (boundary_at(problem, face->right) != inlet)
            continue;
        Primitive inside = responses->cells[face->left].state;
        if (is_dense_opening(wave, face)) // ready for the first particles
            opening->supply = inside.density * inside.theta / inlet->state.theta;
        else
            opening->supply += pooled * (pool.density - opening->supply);
        show_supply(problem, face, opening);
    }
}

void advance_responses(const Responses *responses, const Wave *wave, const Exchange *exchanges) {
    const Problem *problem = responses->problem;
    for (LocalIndex w = 0; w < problem->wall_count; w++) {
        const Face *face = wall_face(problem, w);
        if (boundary_at(problem, face->right)->thermal != THERMAL_GIVEN)
            heat_wall(responses, face, exchanges[boundary_index(problem, face)],
                      &responses->walls[w]);
    }
    for (int b = 0; b < problem->options->boundary_count; b++)
        if (boundary_holds_flow(&problem->options->boundaries[b]))
            feed_inlet(responses, wave, exchanges, &problem->options->boundaries[b]);
}

// A wall starts as warm as the gas beside it, but no warmer than if it radiated all that this gas
// brings. The store loses only a small part in a step, and T^4 may be hundreds of times too large.
static double first_theta(const Problem *problem, const Face *face, Primitive inside) {
    const SolverOptions *options = problem->options;
    double speed = norm(inside.velocity),
           emission = boundary_at(problem, face->right)->emissivity * stefan_boltzmann,
           brought =
               (effusion_flux(inside) + inside.density * speed) *
               ((perfect_gas(options).internal_dof + 4) / 2 * inside.theta + square(speed) / 2);
    return emission > 0
               ? clamp(options->gas.gas_constant * sqrt(sqrt(brought / emission)),
                       lesser(problem->clock->scales.coldest_theta, inside.theta), inside.theta)
               : inside.theta;
}

void resume_responses(const Responses *responses) {
    const Problem *problem = responses->problem;
    for (LocalIndex w = 0; w < problem->wall_count; w++) {
        const Face *face = wall_face(problem, w);
        WallFace *wall = &responses->walls[w];
        Primitive inside = responses->cells[face->left].state, *given = given_of(problem, face);
        if (boundary_at(problem, face->right)->thermal == THERMAL_GIVEN) {
            wall->theta = given->theta;
            continue;
        }
        wall->theta = given->theta =
            wall->theta > 0 ? wall->theta : first_theta(problem, face, inside);
        if (wall->usual_incident == 0)
            wall->usual_incident = effusion_flux(inside);
    }
    for (LocalIndex o = 0; o < problem->open_count; o++) {
        const Face *face = open_face(problem, o);
        const Boundary *inlet = boundary_at(problem, face->right);
        Opening *opening = &responses->openings[o];
        if (!boundary_holds_flow(inlet))
            continue;
        if (opening->supply == 0)
            opening->supply = first_supply(inlet, responses->cells[face->left].state);
        show_supply(problem, face, opening);
    }
}
