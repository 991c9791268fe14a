#include "kinetic/criterion.h"

#include "kinetic/limits.h"

Knudsen knudsen_numbers(const Criterion *criterion, const CellScales *cell) {
    double path = cell->mean_free_path;
    Knudsen kn = {path * cell->density_slope, path / (criterion->cell_span * cell->cell_size), 0};
    if (criterion->kind == CRITERION_ADAPTIVE) {
        kn.gll = path * cell->steepest_slope;
        double reach = cell->source_distance / (source_reach * criterion->kn_ref);
        double by_source = path / greater(cell->flow_size, reach);
        kn.local = greater(cell->undisturbed ? 0 : lesser(kn.gll, kn.lambda), by_source);
    } else {
        kn.local = criterion->kind == CRITERION_KN_GLL ? kn.gll : lesser(kn.gll, kn.lambda);
    }
    return kn;
}

double eta_switch(const Criterion *criterion, double knudsen) {
    if (criterion->kind == CRITERION_UGKWP)
        return 1;
    double argument = (knudsen - criterion->kn_ref) / square(criterion->kn_ref);
    if (fabs(argument) > eta_tail || knudsen == 0)
        return argument > 0;
    return (tanh(argument) + 1) / 2;
}

double eta_average(const Criterion *criterion, double eta, double target) {
    return fabs(target - eta) < eta_snap ? target : eta + (target - eta) / criterion->ema_steps;
}

double sampling_factor(const Criterion *criterion, double eta, double previous) {
    if (!criterion_is_sharp(criterion))
        return eta;
    return eta >= (previous > 0 ? eta_switch_off : eta_switch_on);
}

bool is_undisturbed(Primitive state, Primitive freestream, double noise) {
    double margin = least_disturbance + 3 * noise;
    Vec3 slip = subtract(state.velocity, freestream.velocity);
    return fabs(state.density - freestream.density) < margin * freestream.density &&
           fabs(state.theta - freestream.theta) < margin * freestream.theta &&
           dot(slip, slip) < 3 * square(margin) * freestream.theta;
}
