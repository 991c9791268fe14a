// Whether the run itself went well: repairs, cells on their way to diverge, and the transient.
#include "audit/checks.h"
#include "audit/measure.h"

// Of all cell-steps.
static const double greatest_repair_rate = 1e-3;

// Of what a wall radiates; its temperature is then off by a quarter of that.
static const double greatest_imbalance = 0.15;

void check_repairs(const Solver *solver, Warnings *warnings) {
    Team team = solver->domain.team;
    const Grid *grid = &solver->domain.grid;
    double repairs = (double)team_sum(team, solver->counters.repaired_states +
                                                solver->counters.stopped_particles) -
                     (double)solver->clock.earlier_repairs,
           cell_steps =
               (double)domain_cells(&solver->domain) * (double)steps_on_mesh(&solver->clock);
    if (repairs <= greatest_repair_rate * cell_steps)
        return;
    Peak repaired = {0};
    for (LocalIndex i = 0; i < grid->owned; i++)
        peak_add(&repaired, (double)solver->cells[i].repaired, grid->cells[i].centroid);
    repaired = peak_of_team(team, repaired);
    warnings_add(warnings, "many_repairs",
                 "%.2g%% of all cell-steps needed a repair%s%s, so the flow there is not the "
                 "scheme's own. A trigger {event: repair} lists the places. Take more particles a "
                 "cell, or refine the mesh there.",
                 100 * repairs / cell_steps, repaired.value > 0 ? ", the last at " : "",
                 repaired.value > 0 ? place_name(solver, repaired.place).text : "");
}

void check_divergence(const Solver *solver, Warnings *warnings) {
    if (!solver_is_suspect(solver) || solver->divergence.found)
        return;
    const Grid *grid = &solver->domain.grid;
    Peak latest = {0};
    for (LocalIndex i = 0; i < grid->owned; i++)
        peak_add(&latest,
                 (double)solver->divergence.watches[i].step + solver->divergence.watches[i].strikes,
                 grid->cells[i].centroid);
    latest = peak_of_team(solver->domain.team, latest);
    warnings_add(warnings, "diverging",
                 "In several of the last steps, the cell at %s held what no boundary could have "
                 "given it. Go on with --restart to see whether the run diverges.",
                 place_name(solver, latest.place).text);
}

// The stop rule watches the heat, which in fast flow hardly feels the wall's temperature.
void check_radiation(const Solver *solver, Warnings *warnings) {
    const Problem *problem = &solver->problem;
    for (int b = 0; b < solver->options.boundary_count && solver->clock.averaging.steps > 0; b++) {
        const Boundary *wall = &solver->options.boundaries[b];
        if (!(wall->emissivity > 0))
            continue;
        ExactSum sums[2] = {0};
        double totals[2], sky = square(square(sky_temperature));
        for (LocalIndex w = 0; w < problem->wall_count; w++) {
            const Face *face = wall_face(problem, w);
            if (boundary_of(face->right) != b)
                continue;
            WallValues values = wall_values(&solver->averages, w, SPAN_MEAN);
            double black = wall->emissivity * stefan_boltzmann * face->area;
            exact_sum_add(&sums[0], black * square(square(values.of[WALL_TEMPERATURE])));
            exact_sum_add(&sums[1], black * sky + face->area * values.of[WALL_HEAT_FLUX]);
        }
        team_total(solver->domain.team, sums, 2, totals);
        if (fabs(totals[0] - totals[1]) > greatest_imbalance * totals[0])
            warnings_add(warnings, "unsettled",
                         "The wall '%s' radiates %.3g times the heat that it gets, so its "
                         "temperature has not settled. Go on with --restart and a lower tolerance.",
                         wall->name, totals[0] / totals[1]);
    }
}

static void warn_of_drift(const Solver *solver, Finding drift, Warnings *warnings) {
    const char *cure = "Average from a later step, or set time.average_from to auto.";
    if (drift.kind == WATCHED_DENSITY)
        warnings_add(warnings, "unsettled",
                     "The cells' mean density changed by %.2g%% from the first half of the average "
                     "to the second. %s",
                     100 * drift.value, cure);
    else if (drift.kind == WATCHED_BALANCE)
        warnings_add(warnings, "unsettled",
                     "The mass flows in and out differ by %.2g%%, so the domain is still %s. %s",
                     100 * fabs(drift.value), drift.value < 0 ? "filling" : "emptying", cure);
    else
        warnings_add(warnings, "unsettled",
                     "The %s '%s' changed by %.2g%% from the first half of the average to the "
                     "second. %s",
                     watched_name(drift.kind), solver->options.boundaries[drift.boundary].name,
                     100 * drift.value, cure);
}

void check_settling(const Schedule *schedule, const Solver *solver, Warnings *warnings) {
    Finding drift;
    switch (schedule_settling(schedule, &solver->averages, &drift)) {
    case SETTLING_NOT_AVERAGED:
        if (solver->options.local_stepping || schedule->average_from != never)
            warnings_add(warnings, "unsettled",
                         "No step was averaged, so nothing shows that the flow has settled, and "
                         "the loads have no error bars. Set time.tolerance, or run beyond "
                         "time.average_from.");
        break;
    case SETTLING_TRANSIENT:
        warnings_add(warnings, "unsettled",
                     "The flow had not settled, so the averages hold part of the transient. Go on "
                     "with --restart.");
        break;
    case SETTLING_UNTESTED:
        warnings_add(warnings, "unsettled",
                     "The averages hold %lld steps, too few to tell whether the flow still drifts. "
                     "Go on with --restart and more steps.",
                     (long long)solver->clock.averaging.steps);
        break;
    case SETTLING_DRIFTS:
        warn_of_drift(solver, drift, warnings);
        break;
    case SETTLING_STEADY:
        if (schedule->tolerance > 0 && !schedule_converged(schedule, &solver->averages))
            warnings_add(warnings, "tolerance_not_met",
                         "The run ended before the loads were known to %.3g%%. Go on with "
                         "--restart, or judge them by their error bars.",
                         100 * schedule->tolerance);
        break;
    }
}
