#include "solver/loads/averages.h"

#include "base/statistics.h"
#include "solver/gas_state.h"

#include <string.h>

void averages_create(Averages *averages, const Problem *problem, const Cell *cells, Clock *clock) {
    *averages = (Averages){problem,
                           cells,
                           clock,
                           NEW(Observed, (size_t)problem->grid->owned),
                           NEW(WallFace, (size_t)problem->wall_count),
                           NEW(Opening, (size_t)problem->open_count)};
}

void averages_release(Averages *averages) {
    free(averages->sums);
    free(averages->walls);
    free(averages->openings);
}

static LocalIndex record_count(const Averages *averages) {
    return 2 * averages->problem->wall_count + averages->problem->open_count;
}

static Record record_at(const Averages *averages, LocalIndex index) {
    LocalIndex of_walls = 2 * averages->problem->wall_count;
    if (index >= of_walls)
        return RECORD_OF(averages->openings[index - of_walls].flux);
    WallFace *wall = &averages->walls[index / 2];
    return index % 2 ? RECORD_OF(wall->contact) : RECORD_OF(wall->load);
}

void clear_interval(Averages *averages) {
    averages->clock->interval_weight = 0;
    for (LocalIndex r = 0; r < record_count(averages); r++)
        record_clear_interval(record_at(averages, r));
}

bool is_booked(const Averages *averages, int span) {
    const Clock *clock = averages->clock;
    int64_t steps = span == SPAN_RECENT || span == SPAN_INTERVAL ? 0 : clock->averaging.steps;
    return clock->step - (steps > 0 ? steps : 1) >= clock->booked_from;
}

// The batches leave out the last steps, which the mean includes.
double error_of_mean(const Averages *averages, const double *batches) {
    const Averaging *averaging = &averages->clock->averaging;
    double covered =
        (double)(averaging->batch_count * averaging->batch_steps) / (double)averaging->steps;
    return standard_error(batches, (size_t)averaging->batch_count) * sqrt(covered);
}

double recent_steps(const SolverOptions *options, int64_t step) {
    return lesser(options->local_stepping ? options->criterion.ema_steps : 1, (double)step);
}

void begin_averaging(Averages *averages) {
    averages->clock->averaging = (Averaging){.batch_steps = 1};
    memset(averages->sums, 0, (size_t)averages->problem->grid->owned * sizeof(Observed));
    if (averages->scalars)
        memset(averages->scalars->sums, 0,
               (size_t)averages->problem->grid->owned * scalar_stride(averages->scalars) *
                   sizeof(double));
    for (LocalIndex r = 0; r < record_count(averages); r++)
        record_clear_sums(record_at(averages, r));
}

// How many independent particles a cell's mean has seen. Where a stream hardly reaches, all of them
// may be the parts of one, which entered through a large cell and was split again and again.
static double independent_visits(const Averages *averages, LocalIndex cell, const Observed *mean,
                                 Primitive s) {
    const Grid *grid = averages->problem->grid;
    double size = grid_cell_size(grid, cell);
    // With local steps, a particle's mass follows dt, and so the size of its cell.
    double unsplit =
        averages->clock->scales.least_density * averages->problem->greatest_volume /
        (averages->cells[cell].allotment > 0 ? averages->cells[cell].allotment
                                             : averages->problem->options->particles_per_cell) *
        (averages->problem->options->local_stepping ? size / averages->problem->greatest_size : 1);
    double crossings =
        lesser(1, averages->cells[cell].dt * (norm(s.velocity) + sqrt(s.theta)) / size);
    double renewed = s.density * grid->cells[cell].volume / unsplit * crossings +
                     mean->particle_count * mean->dt_over_tau;
    return (double)averages->clock->averaging.steps *
           lesser(renewed, mean->particle_count / counts_per_visit);
}

// The spread of n particles about their own mean misses 1/n of the temperature, and all of it for a
// single one. So a cell that few have visited is no colder than 1/n of the coldest given state.
static Conserved with_unseen_heat(const Averages *averages, LocalIndex cell, const Observed *mean) {
    bool repaired;
    Primitive s =
        physical_state(averages->problem, mean->conserved, averages->cells[cell].state, &repaired);
    if (repaired && s.density > mean->conserved.mass) { // empty: its energy is rounding alone
        s.theta = averages->clock->scales.coldest_theta;
        return to_conserved(averages->problem->options->gas.internal_dof, s);
    }
    double least = averages->clock->scales.coldest_theta /
                   greater(independent_visits(averages, cell, mean, s), 1);
    if (s.theta >= least || mean->particle_density < mean->conserved.mass / 2)
        return mean->conserved;
    s.theta = least;
    return to_conserved(averages->problem->options->gas.internal_dof, s);
}

Observed cell_mean(const Averages *averages, LocalIndex cell) {
    const Averaging *averaging = &averages->clock->averaging;
    if (averaging->steps == 0)
        return averages->cells[cell].now;
    Observed mean = observed_add(&(Observed){0}, 1 / averaging->weight, &averages->sums[cell]);
    mean.conserved = with_unseen_heat(averages, cell, &mean);
    return mean;
}

static double mean_log_density(const Averages *averages) {
    ExactSum sum = {0};
    for (LocalIndex i = 0; i < averages->problem->grid->owned; i++)
        exact_sum_add(&sum, log(ema_state(averages->problem, &averages->cells[i]).density));
    double total;
    team_total(averages->problem->team, &sum, 1, &total);
    return total / (double)averages->problem->cuts[averages->problem->team.size];
}

// When the batches are used up, pairs of them merge and the batches to come are twice as long.
static void close_batch(Averages *averages) {
    Averaging *averaging = &averages->clock->averaging;
    averaging->batch_weights[averaging->batch_count] = averaging->weight;
    averaging->batch_log_density[averaging->batch_count] = mean_log_density(averages);
    for (LocalIndex r = 0; r < record_count(averages); r++)
        record_close_batch(record_at(averages, r), averaging->batch_count);
    if (++averaging->batch_count < MAX_BATCHES)
        return;
    averaging->batch_count /= 2;
    averaging->batch_steps *= 2;
    for (int64_t b = 0; b < averaging->batch_count; b++) {
        averaging->batch_weights[b] = averaging->batch_weights[2 * b + 1];
        averaging->batch_log_density[b] = averaging->batch_log_density[2 * b + 1];
    }
    for (LocalIndex r = 0; r < record_count(averages); r++)
        record_merge_batches(record_at(averages, r));
}

static void record_exchanges(Averages *averages, const Exchange *exchanges, double weight,
                             bool averaging) {
    const Problem *problem = averages->problem;
    const Clock *clock = averages->clock;
    double memory = 1 / recent_steps(problem->options, steps_on_mesh(clock) + 1),
           booked_memory = 1 / recent_steps(problem->options, clock->step + 1 - clock->booked_from);
    for (LocalIndex w = 0; w < problem->wall_count; w++) {
        const Face *face = wall_face(problem, w);
        const Exchange *exchange = &exchanges[boundary_index(problem, face)];
        Load load = wall_load(problem, face, exchange->net);
        Contact contact = {exchange->incident / face->area, given_state(problem, face).theta};
        if (wall_radiates(boundary_at(problem, face->right)))
            contact.warmth = square(square(contact.warmth));
        record_add(RECORD_OF(averages->walls[w].load), &load, memory, weight, averaging);
        record_add(RECORD_OF(averages->walls[w].contact), &contact, booked_memory, weight,
                   averaging);
    }
    for (LocalIndex o = 0; o < problem->open_count; o++) {
        const Face *face = open_face(problem, o);
        Conserved flux =
            conserved_scale(1 / face->area, exchanges[boundary_index(problem, face)].net);
        record_add(RECORD_OF(averages->openings[o].flux), &flux, booked_memory, weight, averaging);
    }
}

static void add_scalars(Averages *averages, double weight) {
    Scalars *scalars = averages->scalars;
    for (LocalIndex i = 0; i < averages->problem->grid->owned; i++)
        for (int k = 0; k < scalars->width; k++)
            scalar_row(scalars, scalars->sums, i)[k] += weight *
                                                        averages->cells[i].now.conserved.mass *
                                                        scalar_row(scalars, scalars->values, i)[k];
}

void accumulate_averages(Averages *averages, const Exchange *exchanges) {
    Clock *clock = averages->clock;
    bool averaging = clock->averaging.batch_steps > 0;
    double weight = averages->problem->options->local_stepping ? 1 : clock->dt;
    clock->interval_weight += weight;
    record_exchanges(averages, exchanges, weight, averaging);
    if (!averaging)
        return;
    for (LocalIndex i = 0; i < averages->problem->grid->owned; i++)
        averages->sums[i] = observed_add(&averages->sums[i], weight, &averages->cells[i].now);
    if (averages->scalars)
        add_scalars(averages, weight);
    clock->averaging.weight += weight;
    if (++clock->averaging.steps % clock->averaging.batch_steps == 0)
        close_batch(averages);
}
