#include "solver/steady/pace.h"
#include "base/knob.h"

#include "solver/limits.h"

static double run_length(const Problem *problem) {
    return (double)(problem->clock->step + 1 - problem->options->transient_start);
}

int64_t cycle_length(const Problem *problem) {
    return (int64_t)clamp(KNOB(grow, cycle_growth) * run_length(problem),
                          KNOB(steps, shortest_cycle), longest_cycle);
}

static double strength(const Problem *problem) {
    return ldexp(square(lesser(1, full_strength_steps / run_length(problem))),
                 -(int)problem->clock->cycle.setbacks);
}

bool has_backed_off(const Problem *problem) {
    return strength(problem) * longest_leap < 1;
}

double leap_length(const Problem *problem, double change, double ratio, double particles) {
    double steps = run_length(problem),
           transient = greater(steps - (double)problem->clock->averaging.steps, usual_transient),
           among_particles =
               KNOB(nl, 1) * lesser(particles, longest_noisy_leap) * lesser(1, transient / steps),
           beyond_noise = sqrt(greater(square(change) - cycle_noise * ratio / particles, 0));
    return strength(problem) /
           (1 / KNOB(leap, longest_leap) + beyond_noise / KNOB(ser, 1) + ratio / among_particles);
}

void judge_leap(Cycle *cycle, double excess) {
    cycle->excess += excess / JUDGED_LEAPS;
    if (++cycle->leaps % JUDGED_LEAPS != 0)
        return;
    if (cycle->leaps > JUDGED_LEAPS && cycle->excess > square(harmless_leap) &&
        cycle->excess > least_progress * cycle->excess_before)
        cycle->setbacks += 2;
    cycle->excess_before = cycle->excess;
    cycle->excess = 0;
}
