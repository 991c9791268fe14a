#include "solver/steady/move.h"

#include "solver/gas_state.h"

// The fraction of `gain` that changes neither mass nor thermal energy by more than farthest_move.
static double safe_fraction(Conserved w, Conserved gain) {
    double kept = lesser(1, farthest_move * w.mass / fabs(gain.mass)), heat = internal_energy(w);
    if (!(w.mass > 0 && heat > particle_rounding * w.energy))
        return 0;
    // Thermal energy is concave in W, so on the way it stays above its chord.
    double warming = internal_energy(conserved_add(w, kept, gain)) - heat;
    return kept * lesser(1, farthest_move * heat / fabs(warming));
}

// A cell that has gained mass by chance holds more of the heavy species, and the leap then adds
// more mass. At the present makeup that would breed them, so gas comes and goes with the usual one.
static void dilute_makeup(const Update *update, LocalIndex index, double compression) {
    Scalars *scalars = update->scalars;
    if (!scalars->is_mixed || !is_nearly_collisionless(update->problem, &update->cells[index]))
        return;
    double added = greater(1 - 1 / compression, -1);
    for (int q = 0; q < scalars->quads; q++) {
        Double4 *values = &scalar_quads(scalars, scalars->values, index)[q];
        *values += added * (scalar_quads(scalars, scalars->usual, index)[q] - *values);
    }
}

Move move_cell(const Update *update, LocalIndex index, Conserved gain) {
    const Problem *problem = update->problem;
    Cell *cell = &update->cells[index];
    Primitive before = cell->state;
    double kept = cell->repaired ? 0 : safe_fraction(cell->now.conserved, gain);
    if (kept == 0)
        return (Move){1, 1};
    gain = conserved_scale(kept, gain);
    cell->now.conserved = conserved_add(cell->now.conserved, 1, gain);
    cell->ema = conserved_add(cell->ema, safe_fraction(cell->ema, gain), gain);
    update->counters->repaired_states += derive_state(problem, cell);
    Move move = {cell->state.density / before.density, cell->state.theta / before.theta};
    double stretch = sqrt(move.heating);
    cell->now.particle_density *= move.compression;
    particles_transform(update->particles, index, move.compression, stretch,
                        add_scaled(cell->state.velocity, -stretch, before.velocity));
    dilute_makeup(update, index, move.compression);
    return move;
}

void move_boundaries(const Responses *responses, const Move *moves) {
    const Problem *problem = responses->problem;
    for (LocalIndex w = 0; w < problem->wall_count; w++) {
        const Face *face = wall_face(problem, w);
        if (boundary_at(problem, face->right)->thermal == THERMAL_ADIABATIC)
            responses->walls[w].theta *= moves[face->left].heating;
    }
    for (LocalIndex o = 0; o < problem->open_count; o++) {
        Move move = moves[open_face(problem, o)->left];
        responses->openings[o].supply *= move.compression * sqrt(move.heating);
    }
    resume_responses(responses);
}
