#include "solver/steady/pace.h"

#include "solver/limits.h"

static double run_length(const Problem *problem) {
    return (double)(problem->clock->step + 1 - problem->options->transient_start);
}

int64_t cycle_length(const Problem *problem) {
    return (int64_t)clamp(cycle_growth * run_length(problem), shortest_cycle, longest_cycle);
}

double fading_strength(const Problem *problem) {
    double steps = run_length(problem),
           transient = greater(steps - (double)problem->clock->averaging.steps, usual_transient);
    return lesser(1, transient / steps);
}

static double longest_now(const Problem *problem) {
    return ldexp(longest_leap * square(lesser(1, full_strength_steps / run_length(problem))),
                 -(int)problem->clock->cycle.setbacks);
}

bool has_backed_off(const Problem *problem) {
    return longest_now(problem) < shortest_leap;
}

double leap_length(const Problem *problem, double change, double ratio, double particles) {
    double beyond_noise = sqrt(greater(square(change) - cycle_noise * ratio / particles, 0));
    return 1 / (1 / longest_now(problem) + beyond_noise + ratio / longest_noisy_leap);
}

void judge_leap(Cycle *cycle, double excess) {
    bool has_past = cycle->leaps >= JUDGED_LEAPS;
    if (has_past && excess > runaway_growth * greater(cycle->excess_before, harmless_leap))
        cycle->setbacks++;
    cycle->excess += excess / JUDGED_LEAPS;
    if (++cycle->leaps % JUDGED_LEAPS != 0)
        return;
    if (has_past && cycle->excess > greater(harmless_leap, least_progress * cycle->excess_before))
        cycle->setbacks += 2;
    cycle->excess_before = cycle->excess;
    cycle->excess = 0;
}
