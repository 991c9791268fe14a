// Commands come from the case's `steering` file and from FOLDER/control.yaml. All go into the log,
// FOLDER/steering.yaml, and are carried out between two steps.
#include "app/run.h"
#include "base/files.h"
#include "base/text.h"

#include <sys/stat.h>
#include <unistd.h>

static void apply_settings(Run *run, const SteeringCommand *command) {
    double *of = run->steered.of;
    for (int k = 0; k < SETTING_COUNT; k++)
        of[k] = isnan(command->of[k]) ? of[k] : command->of[k];
    SolverOptions *options = &run->solver->options;
    if (!isnan(of[CONTROL_KN_REF]))
        options->criterion.kn_ref = of[CONTROL_KN_REF];
    if (!isnan(of[CONTROL_C]))
        options->criterion.cell_span = of[CONTROL_C];
    if (!isnan(of[CONTROL_CRITERION]))
        options->criterion.kind = (CriterionKind)of[CONTROL_CRITERION];
    if (!isnan(of[CONTROL_PARTICLES])) {
        options->particles_per_cell = (int)of[CONTROL_PARTICLES];
        options->allots_particles = false;
    }
    int64_t *const rates[] = {&run->output.every, &run->output.history_every,
                              &run->output.checkpoint_every, &run->insitu_every};
    for (size_t k = 0; k < LENGTH(rates); k++)
        if (!isnan(of[CONTROL_OUTPUT_EVERY + k]))
            *rates[k] = (int64_t)of[CONTROL_OUTPUT_EVERY + k];
    const double *move = &command->of[CONTROL_PROBE];
    if (!isnan(move[0]) && run->adaptor.options)
        adaptor_move_probe(&run->adaptor, run->solver, (size_t)move[0] - 1,
                           (Vec3){move[1], move[2], move[3]});
}

void steering_obey(Run *run) {
    for (; run->commands_done < run->commands.count &&
           run->commands.items[run->commands_done].step <= run->solver->clock.step;
         run->commands_done++) {
        const SteeringCommand *command = &run->commands.items[run->commands_done];
        Wishes *wishes = &run->wishes;
        apply_settings(run, command);
        wishes->write |= command->of[CONTROL_WRITE] > 0;
        wishes->checkpoint |= command->of[CONTROL_CHECKPOINT] > 0;
        wishes->stop |= command->of[CONTROL_STOP] > 0;
        wishes->pause =
            isnan(command->of[CONTROL_PAUSE]) ? wishes->pause : command->of[CONTROL_PAUSE] > 0;
        char *text = command_describe(command);
        if (run->team.rank == 0)
            printf("%ssteering: %s\n", run->progress.terminal ? "\n" : "", text);
        free(text);
    }
}

static bool write_log(const Run *run, Error *error) {
    char *path = text_format("%s/steering.yaml", run->folder);
    bool written = run->team.rank != 0 || run->commands.count == 0 ||
                   commands_write(path, &run->commands, error);
    free(path);
    return team_agree(run->team, written, error);
}

static bool is_listed(const SteeringCommands *commands, const SteeringCommand *command) {
    for (size_t i = 0; i < commands->count; i++) {
        const SteeringCommand *c = &commands->items[i];
        bool same = c->step == command->step;
        for (int k = 0; k < CONTROL_COUNT; k++)
            same &= c->of[k] == command->of[k] || (isnan(c->of[k]) && isnan(command->of[k]));
        if (same)
            return true;
    }
    return false;
}

// A run that goes on has left its stops and pauses behind, and a replay must pass them too.
static SteeringCommand without_past_halts(SteeringCommand command, int64_t step) {
    if (command.step <= step && step > 0)
        command.of[CONTROL_STOP] = command.of[CONTROL_PAUSE] = NAN;
    return command;
}

static bool gather_commands(Run *run, bool goes_on_here, Error *error) {
    int64_t step = run->solver->clock.step;
    char *path = text_format("%s/steering.yaml", run->folder);
    SteeringCommands logged = {0};
    bool read = !goes_on_here || !path_is_file(path) || commands_read(path, &logged, error);
    for (size_t i = 0; i < logged.count; i++) {
        logged.items[i] = without_past_halts(logged.items[i], step);
        if (!command_is_blank(&logged.items[i]))
            PUSH(run->commands, logged.items[i]);
    }
    for (size_t i = 0; i < run->c->commands.count; i++) {
        SteeringCommand command = without_past_halts(run->c->commands.items[i], step);
        if (!command_is_blank(&command) && !is_listed(&logged, &command))
            commands_insert(&run->commands, command);
    }
    free(logged.items);
    free(path);
    return read;
}

bool steering_resume(Run *run, bool goes_on_here, Error *error) {
    if (!team_agree(run->team, run->team.rank != 0 || gather_commands(run, goes_on_here, error),
                    error))
        return false;
    team_broadcast(run->team, (void **)&run->commands.items, &run->commands.count,
                   sizeof(SteeringCommand));
    run->commands.capacity = run->commands.count;
    int64_t step = run->solver->clock.step;
    apply_settings(run, &run->steered);
    // A command given in a pause may be younger than the checkpoint of its step.
    while (step > 0 && run->commands_done < run->commands.count &&
           run->commands.items[run->commands_done].step <= step)
        apply_settings(run, &run->commands.items[run->commands_done++]);
    steering_obey(run);
    return write_log(run, error);
}

// The file is moved before it is read, so that one written meanwhile is not lost. An empty one is
// still being written.
static void take_control_file(const Run *run, SteeringCommand *command) {
    char *path = text_format("%s/control.yaml", run->folder),
         *taken = text_format("%s/control.rejected.yaml", run->folder);
    struct stat status;
    Error error;
    if (stat(path, &status) == 0 && status.st_size > 0 && rename(path, taken) == 0) {
        if (command_read(taken, command, &error)) {
            unlink(taken);
        } else {
            fprintf(stderr, "\naugkwp: warning: nothing was steered: %s\n", error.message);
            *command = command_blank(command->step);
        }
    }
    free(taken);
    free(path);
}

bool steering_read_control(Run *run, Error *error) {
    SteeringCommand command = command_blank(run->solver->clock.step);
    if (run->team.rank == 0)
        take_control_file(run, &command);
    MPI_Bcast(&command, sizeof command, MPI_BYTE, 0, run->team.comm);
    if (command_is_blank(&command))
        return true;
    commands_insert(&run->commands, command);
    return write_log(run, error);
}
