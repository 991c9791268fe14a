// Orders come from the case's `steering` file and from FOLDER/control.yaml. All go into the log,
// FOLDER/steering.yaml, and are carried out between two steps.
#include "app/run.h"
#include "base/files.h"
#include "base/hash.h"
#include "base/text.h"

#include <sys/stat.h>
#include <unistd.h>

static void apply_settings(Run *run, const Order *order) {
    double *of = run->steered.of;
    for (int k = 0; k < SETTING_COUNT; k++)
        of[k] = isnan(order->of[k]) ? of[k] : order->of[k];
    SolverOptions *options = &run->solver->options;
    if (!isnan(of[CONTROL_KN_REF]))
        options->criterion.kn_ref = of[CONTROL_KN_REF];
    if (!isnan(of[CONTROL_C]))
        options->criterion.cell_span = of[CONTROL_C];
    if (!isnan(of[CONTROL_CRITERION]))
        options->criterion.kind = (CriterionKind)of[CONTROL_CRITERION];
    if (!isnan(of[CONTROL_PARTICLES]))
        options->particles_per_cell = (int)of[CONTROL_PARTICLES];
    int64_t *const rates[] = {&run->output.every, &run->output.history_every,
                              &run->output.checkpoint_every, &run->insitu_every};
    for (size_t k = 0; k < LENGTH(rates); k++)
        if (!isnan(of[CONTROL_OUTPUT_EVERY + k]))
            *rates[k] = (int64_t)of[CONTROL_OUTPUT_EVERY + k];
}

void steering_obey(Run *run) {
    for (; run->orders_done < run->orders.count &&
           run->orders.items[run->orders_done].step <= run->solver->clock.step;
         run->orders_done++) {
        const Order *order = &run->orders.items[run->orders_done];
        Wishes *wishes = &run->wishes;
        apply_settings(run, order);
        wishes->write |= order->of[CONTROL_WRITE] > 0;
        wishes->checkpoint |= order->of[CONTROL_CHECKPOINT] > 0;
        wishes->stop |= order->of[CONTROL_STOP] > 0;
        wishes->pause =
            isnan(order->of[CONTROL_PAUSE]) ? wishes->pause : order->of[CONTROL_PAUSE] > 0;
        char *text = order_describe(order);
        if (run->team.rank == 0)
            printf("%ssteering: %s\n", run->progress.terminal ? "\n" : "", text);
        free(text);
    }
}

static bool write_log(const Run *run, Error *error) {
    char *path = text_format("%s/steering.yaml", run->folder);
    bool written =
        run->team.rank != 0 || run->orders.count == 0 || orders_write(path, &run->orders, error);
    free(path);
    return team_agree(run->team, written, error);
}

static bool is_listed(const Orders *orders, const Order *order) {
    for (size_t i = 0; i < orders->count; i++)
        if (hash_bytes(0, &orders->items[i], sizeof *order) == hash_bytes(0, order, sizeof *order))
            return true;
    return false;
}

// A run that goes on has left its stops and pauses behind, and a replay must pass them too.
static Order without_past_halts(Order order, int64_t step) {
    if (order.step <= step && step > 0)
        order.of[CONTROL_STOP] = order.of[CONTROL_PAUSE] = NAN;
    return order;
}

static bool gather_orders(Run *run, bool goes_on_here, Error *error) {
    int64_t step = run->solver->clock.step;
    char *path = text_format("%s/steering.yaml", run->folder);
    Orders logged = {0};
    bool read = !goes_on_here || !path_is_file(path) || orders_read(path, &logged, error);
    for (size_t i = 0; i < logged.count; i++) {
        logged.items[i] = without_past_halts(logged.items[i], step);
        if (!order_is_blank(&logged.items[i]))
            PUSH(run->orders, logged.items[i]);
    }
    for (size_t i = 0; i < run->c->orders.count; i++) {
        Order order = without_past_halts(run->c->orders.items[i], step);
        if (!order_is_blank(&order) && !is_listed(&logged, &order))
            orders_insert(&run->orders, order);
    }
    free(logged.items);
    free(path);
    return read;
}

bool steering_resume(Run *run, bool goes_on_here, Error *error) {
    if (!team_agree(run->team, run->team.rank != 0 || gather_orders(run, goes_on_here, error),
                    error))
        return false;
    team_share(run->team, (void **)&run->orders.items, &run->orders.count, sizeof(Order));
    run->orders.capacity = run->orders.count;
    int64_t step = run->solver->clock.step;
    apply_settings(run, &run->steered);
    // An order given in a pause may be younger than the checkpoint of its step.
    while (step > 0 && run->orders_done < run->orders.count &&
           run->orders.items[run->orders_done].step <= step)
        apply_settings(run, &run->orders.items[run->orders_done++]);
    steering_obey(run);
    return write_log(run, error);
}

// The file is moved before it is read, so that one written meanwhile is not lost. An empty one is
// still being written.
static void take_control_file(const Run *run, Order *order) {
    char *path = text_format("%s/control.yaml", run->folder),
         *taken = text_format("%s/control.rejected.yaml", run->folder);
    struct stat status;
    Error error;
    if (stat(path, &status) == 0 && status.st_size > 0 && rename(path, taken) == 0) {
        if (order_read(taken, order, &error)) {
            unlink(taken);
        } else {
            fprintf(stderr, "\naugkwp: warning: nothing was steered: %s\n", error.message);
            *order = order_blank(order->step);
        }
    }
    free(taken);
    free(path);
}

bool steering_read_control(Run *run, Error *error) {
    Order order = order_blank(run->solver->clock.step);
    if (run->team.rank == 0)
        take_control_file(run, &order);
    MPI_Bcast(&order, sizeof order, MPI_BYTE, 0, run->team.comm);
    if (order_is_blank(&order))
        return true;
    orders_insert(&run->orders, order);
    return write_log(run, error);
}
