#include "solver/scalars/diffusion.h"

#include "solver/scalars/borders.h"
#include "solver/scalars/boundaries.h"

// From left to right, per unit area. The slopes correct the difference where the span leans, but by
// no more than its own size. Returns the slope of R along the normal.
INLINE double inner_diffusion(const Scalars *scalars, const Face *face, int quads,
                              Double4 *fluxes) {
    const ScalarView *left = scalar_views(scalars, face->left),
                     *right = scalar_views(scalars, face->right);
    const Double4 *from = scalar_quads(scalars, scalars->values, face->left),
                  *to = scalar_quads(scalars, scalars->values, face->right);
    Vec3 lean = scale(0.5, tangential(face_span(face), face->normal));
    double per_distance = 1 / face_distance(face);
    Double4 lightening = {0};
    for (int q = 0; q < quads; q++) {
        Double4 difference = to[q] - from[q], lag = (quad_widen(left[q].lag + right[q].lag)) / 2;
        difference -= quad_limit(
            quad_dot(quad_add(quad_lengthen(left[q].slope), quad_lengthen(right[q].slope)), lean),
            quad_abs(difference) + leaning_allowance * quad_abs(to[q] + from[q]));
        // Each side's own part is within its limit of stability, so the lesser of them is safe.
        Double4 near = quad_widen((1 - left[q].lag) * left[q].diffusion),
                far = quad_widen((1 - right[q].lag) * right[q].diffusion),
                prompt = quad_lesser((1 - lag) *
                                         (quad_widen(left[q].diffusion + right[q].diffusion)) / 2,
                                     greatest_diffusion_jump * quad_lesser(near, far));
        fluxes[q] = quad_dot(quad_add(quad_lengthen(left[q].flux), quad_lengthen(right[q].flux)),
                             face->normal) /
                        2 -
                    prompt * difference * per_distance;
        lightening += scalars->gas_constants[q] * difference;
    }
    return lane_sum(lightening) * per_distance;
}

// The gas at a face.
typedef struct {
    Double4 values[MAX_QUADS];
    double temperature;
} Between;

INLINE Between gas_between(const Scalars *scalars, LocalIndex left, LocalIndex right, double theta,
                           int quads) {
    Between gas;
    for (int q = 0; q < quads; q++)
        gas.values[q] = (scalar_quads(scalars, scalars->values, left)[q] +
                         scalar_quads(scalars, scalars->values, right)[q]) /
                        2;
    gas.temperature = theta / row_gas_constant(scalars, gas.values, quads);
    return gas;
}

// No net mass diffuses. If the fractions were taken to sum to 1, their rounding would grow.
INLINE void balance_species(const Scalars *scalars, const Between *gas, int quads, Double4 *flows) {
    Double4 masses = {0}, whole = {0};
    for (int q = 0; q < quads; q++) {
        masses += scalars->is_fraction[q] * flows[q];
        whole += scalars->is_fraction[q] * gas->values[q];
    }
    double net = lane_sum(masses) / lane_sum(whole);
    for (int q = 0; q < quads; q++)
        flows[q] -= net * scalars->is_fraction[q] * gas->values[q];
}

INLINE double enthalpy_of(const Scalars *scalars, const Between *gas, int quads,
                          const Double4 *flows) {
    Double4 amounts = {0};
    for (int q = 0; q < quads; q++)
        amounts += scalars->gas_constants[q] * flows[q];
    return 2.5 * gas->temperature * lane_sum(amounts);
}

// Adds what particles take out through a side, times `sign`: their mass, and the rest of their
// scalars besides that mass at the face's values.
INLINE void add_particles(const Scalars *scalars, const Wave *wave, LocalIndex cell, int slot,
                          double sign, const Between *gas, int quads, Flows *carried) {
    const Double4 *sums = side_outflows(scalars, cell, slot),
                  *own = scalar_quads(scalars, scalars->values, cell);
    double rate = sign * wave->problem->clock->scales.mass_unit / wave->time_steps[cell];
    carried->mass += rate * sums[0][0];
    for (int q = 0; q < quads; q++)
        carried->of[q] += rate * (sums[q + 1] + sums[0][0] * (own[q] - gas->values[q]));
}

// Takes `carried` from `flows`, of which particles are expected to leave the part `shares`.
INLINE void take_back(const Scalars *scalars, Wave *wave, LocalIndex index, const Between *gas,
                      const Double4 *shares, const Flows *carried, int quads, Flows *flows) {
    Double4 expected[MAX_QUADS];
    for (int q = 0; q < quads; q++) {
        expected[q] = shares[q] * flows->of[q];
        flows->of[q] -= carried->of[q];
    }
    balance_species(scalars, gas, quads, expected);
    double prompt = enthalpy_of(scalars, gas, quads, expected);
    wave->fluxes[index].energy += prompt;
    scalars->late_enthalpies[index] += enthalpy_of(scalars, gas, quads, flows->of) - prompt;
    flows->mass = carried->mass;
    for (int q = 0; q < quads; q++)
        flows->of[q] -= carried->mass * gas->values[q];
}

// Between cells that keep a wave. `quads` is a constant, so that the loops over them unroll.
INLINE void inner_flows(const Scalars *scalars, Wave *wave, LocalIndex index, int quads,
                        Flows *flows) {
    const Face *face = &wave->grid->faces[index];
    const ScalarView *left = scalar_views(scalars, face->left),
                     *right = scalar_views(scalars, face->right);
    double lightening = inner_diffusion(scalars, face, quads, flows->of);
    Double4 shares[MAX_QUADS];
    for (int q = 0; q < quads; q++) {
        shares[q] = quad_lesser(quad_widen(left[q].share), quad_widen(right[q].share));
        flows->of[q] *= face->area;
        if (!scalars->is_mixed)
            flows->of[q] *= shares[q];
    }
    if (!scalars->is_mixed)
        return;
    Between gas = gas_between(
        scalars, face->left, face->right,
        (wave->states[face->left].values.of[THETA] + wave->states[face->right].values.of[THETA]) /
            2,
        quads);
    balance_species(scalars, &gas, quads, flows->of);
    // The wave's heat flux goes with the slope of R T, where it should be that of T. It lags, and
    // so must what makes up for that.
    scalars->late_enthalpies[index] = 2.5 * gas.temperature * face->area * lightening *
                                      lesser(left->conduction, right->conduction);
    if (!may_pass_particles(wave, face->left, face->right)) {
        wave->fluxes[index].energy += enthalpy_of(scalars, &gas, quads, flows->of);
        return;
    }
    Flows carried = {0};
    add_particles(scalars, wave, face->left, face->left_slot, 1, &gas, quads, &carried);
    add_particles(scalars, wave, face->right, face->right_slot, -1, &gas, quads, &carried);
    take_back(scalars, wave, index, &gas, shares, &carried, quads, flows);
}

static void boundary_flows(const Scalars *scalars, Wave *wave, LocalIndex index, Flows *flows) {
    const Face *face = &wave->grid->faces[index];
    const Boundary *boundary = boundary_at(wave->problem, face->right);
    int quads = scalars->quads;
    bool is_mixed = scalars->is_mixed,
         is_wall = boundary_is_wall(boundary) && !boundary_is_mirror(boundary),
         takes_back = is_mixed && may_pass_particles(wave, face->left, face->right);
    Between gas = {0};
    if (is_mixed)
        gas = gas_between(scalars, face->left, face->left,
                          is_wall ? wall_state(wave->problem, face).theta
                                  : wave->states[face->left].values.of[THETA],
                          quads);
    Flows carried = {0};
    if (takes_back)
        add_particles(scalars, wave, face->left, face->left_slot, 1, &gas, quads, &carried);
    boundary_diffusion(scalars, wave, face, (wave->fluxes[index].mass + carried.mass) / face->area,
                       (double *)flows->of);
    Double4 shares[MAX_QUADS] = {0};
    for (int q = 0; q < quads; q++) {
        shares[q] = quad_widen(scalar_views(scalars, face->left)[q].share);
        flows->of[q] *= face->area;
        if (!takes_back)
            flows->of[q] *= shares[q];
    }
    if (!is_mixed)
        return;
    if (is_wall)
        part_species_at_wall(scalars, wave, index);
    balance_species(scalars, &gas, quads, flows->of);
    if (takes_back)
        take_back(scalars, wave, index, &gas, shares, &carried, quads, flows);
    else
        wave->fluxes[index].energy += enthalpy_of(scalars, &gas, quads, flows->of);
}

// Toward a cell that keeps no wave, whose particles bring the rest of the diffusive flux. Without
// the part of the molecules that leave, the face would resist diffusion as a wall's jump does.
static void outgoing_flows(const Scalars *scalars, Wave *wave, LocalIndex index, bool from_left,
                           Flows *flows) {
    const Face *face = &wave->grid->faces[index];
    LocalIndex from = from_left ? face->left : face->right;
    Primitive s = to_state(&wave->states[from].values);
    double speed = (from_left ? 1 : -1) * dot(s.velocity, face->normal) / sqrt(2 * s.theta),
           leaving = face->area * s.density * erfc(-speed) / 2;
    for (int q = 0; q < scalars->quads; q++)
        flows->of[q] = leaving * quad_widen(scalar_views(scalars, from)[q].share) *
                       quad_dot(quad_lengthen(scalar_levels(scalars, from)[q].flow), face->normal);
    if (!scalars->is_mixed)
        return;
    Between gas = gas_between(scalars, from, from, s.theta, scalars->quads);
    balance_species(scalars, &gas, scalars->quads, flows->of);
    wave->fluxes[index].energy += enthalpy_of(scalars, &gas, scalars->quads, flows->of);
}

// An inlet's flow is given, species by species.
static bool sends_freely(const Wave *wave, const Face *face) {
    return face->right < 0 && boundary_is_open(boundary_at(wave->problem, face->right)) &&
           !boundary_holds_flow(boundary_at(wave->problem, face->right));
}

void find_flows(const Scalars *scalars, Wave *wave, LocalIndex index, Flows *flows) {
    const Face *face = &wave->grid->faces[index];
    bool left = wave->roles[face->left] == ROLE_WAVE,
         right = face->right >= 0 && wave->roles[face->right] == ROLE_WAVE;
    scalars->late_enthalpies[index] = 0;
    if (left && right && scalars->quads == 1)
        inner_flows(scalars, wave, index, 1, flows);
    else if (left && right && scalars->quads == 2)
        inner_flows(scalars, wave, index, 2, flows);
    else if (left && right)
        inner_flows(scalars, wave, index, MAX_QUADS, flows);
    else if (left && face->right < 0)
        boundary_flows(scalars, wave, index, flows);
    else if (left != right)
        outgoing_flows(scalars, wave, index, left, flows);
    if (scalars->is_mixed && (face->right >= 0 ? left != right : !left && sends_freely(wave, face)))
        flows->mass = -part_species(scalars, wave, index, (double *)flows->of);
}
