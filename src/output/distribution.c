#include "output/distribution.h"

#include "base/files.h"
#include "output/journal.h"

// The bins reach five thermal speeds of the hottest gas, and so past the fastest stream too.
static double bin_width(const Solver *solver) {
    double dof = solver->options.gas.internal_dof;
    return 2 * sqrt(greater(25, 2 * (dof + 5)) * solver->clock.scales.hottest_theta) /
           VELOCITY_BINS;
}

static double bin_middle(int bin, double width) {
    return (bin + 0.5 - VELOCITY_BINS / 2.0) * width;
}

// The fraction of a Maxwellian that falls in a bin.
static double maxwellian_fraction(Primitive s, int axis, int bin, double width) {
    const double mean[] = {s.velocity.x, s.velocity.y, s.velocity.z};
    double from = bin_middle(bin, width) - mean[axis], spread = sqrt(2 * s.theta);
    return (erf((from + width / 2) / spread) - erf((from - width / 2) / spread)) / 2;
}

Distribution distribution_sample(const Solver *solver, LocalIndex index) {
    const Cell *cell = &solver->cells[index];
    Distribution d = {solver->domain.grid.first + index,
                      solver->clock.step - solver->clock.averaging.steps, 1, cell->now.conserved};
    double width = bin_width(solver),
           per_volume = solver->clock.scales.mass_unit / solver->domain.grid.cells[index].volume;
    for (int axis = 0; axis < 3; axis++) {
        for (uint32_t i = 0; i < particles_in_cell(&solver->particles, index); i++) {
            Particle particle = particles_get(&solver->particles, index, i);
            double bin = floor(particle.values[PARTICLE_U + axis] / width + VELOCITY_BINS / 2.0);
            if (bin >= 0 && bin < VELOCITY_BINS)
                d.particles[axis][(int)bin] += particle.values[PARTICLE_MASS] * per_volume;
        }
        for (int bin = 0; bin < VELOCITY_BINS; bin++)
            d.wave[axis][bin] = (cell->now.conserved.mass - cell->now.particle_density) *
                                maxwellian_fraction(cell->state, axis, bin, width);
    }
    return d;
}

void distribution_add(Distribution *sum, const Distribution *sample) {
    if (sum->since != sample->since)
        *sum = (Distribution){sample->cell, sample->since};
    sum->samples++;
    sum->conserved = conserved_add(sum->conserved, 1, sample->conserved);
    for (int axis = 0; axis < 3; axis++) {
        for (int bin = 0; bin < VELOCITY_BINS; bin++) {
            sum->particles[axis][bin] += sample->particles[axis][bin];
            sum->wave[axis][bin] += sample->wave[axis][bin];
        }
    }
}

VelocityBin distribution_bin(const Distribution *sum, const Solver *solver, int bin) {
    Primitive mean = to_primitive(solver->options.gas.internal_dof, sum->conserved);
    double width = bin_width(solver), per_mass = 1 / (sum->conserved.mass * width);
    VelocityBin row = {bin_middle(bin, width)};
    for (int axis = 0; axis < 3; axis++) {
        row.particles[axis] = per_mass * sum->particles[axis][bin];
        row.wave[axis] = per_mass * sum->wave[axis][bin];
        row.maxwellian[axis] = maxwellian_fraction(mean, axis, bin, width) / width;
    }
    return row;
}

bool distribution_write(const Distribution *sum, const Solver *solver, char *path, Error *error) {
    Draft draft;
    if (!draft_open(&draft, path, error))
        return false;
    fputs("velocity", draft.stream);
    for (int axis = 'x'; axis <= 'z'; axis++)
        fprintf(draft.stream, ",f_%c,particles_%c,maxwellian_%c", axis, axis, axis);
    for (int bin = 0; bin < VELOCITY_BINS && sum->samples > 0; bin++) {
        VelocityBin b = distribution_bin(sum, solver, bin);
        fprintf(draft.stream, "\n%.9g", b.velocity);
        for (int axis = 0; axis < 3; axis++) {
            const double row[] = {b.particles[axis] + b.wave[axis], b.particles[axis],
                                  b.maxwellian[axis]};
            put_numbers(draft.stream, row, LENGTH(row), 6);
        }
    }
    fputc('\n', draft.stream);
    return draft_commit(&draft, error);
}
