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

double leap_strength(const Problem *problem, bool is_noisy) {
    double steps = run_length(problem),
           transient = greater(steps - (double)problem->clock->averaging.steps, usual_transient);
    return is_noisy ? lesser(KNOB(ng, 1), pow(transient / steps, KNOB(fd, 1))) : 1;
}

static double longest_now(const Problem *problem) {
    return ldexp(KNOB(leap, longest_leap) *
                     square(lesser(1, full_strength_steps / run_length(problem))),
                 -(int)problem->clock->cycle.setbacks);
}

bool has_backed_off(const Problem *problem) {
    return longest_now(problem) < shortest_leap;
}

double leap_length(const Problem *problem, double change, double ratio, double particles) {
    double beyond_noise = sqrt(greater(square(change) - cycle_noise * ratio / particles, 0));
    return 1 / (1 / longest_now(problem) + beyond_noise / KNOB(ser, 1) +
                ratio / (KNOB(nl, 1) * longest_noisy_leap));
}

void judge_leap(Cycle *cycle, double excess) {
    cycle->excess += excess / JUDGED_LEAPS;
    if (++cycle->leaps % JUDGED_LEAPS != 0)
        return;
    if (cycle->leaps > JUDGED_LEAPS && cycle->excess > harmless_leap &&
        cycle->excess > least_progress * cycle->excess_before)
        cycle->setbacks += (int)KNOB(sb, 2);
    cycle->excess_before = cycle->excess;
    cycle->excess = 0;
}
