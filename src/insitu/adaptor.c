#include "insitu/adaptor.h"

#include "base/timer.h"
#include "output/channels.h"

#include <string.h>

static bool is_remote(const Adaptor *adaptor) {
    return adaptor->courier.crew != NULL;
}

static bool is_working(const Adaptor *adaptor) {
    return adaptor->options && adaptor->record->insitu_failures == 0;
}

// One point on each rank.
static void run_channel(const RunRecord *record, CallKind kind, Dataset *dataset) {
    dataset_create_cloud(dataset, 1);
    *(int64_t *)dataset_add(dataset, "final", VALUE_INT64, 1, true) = kind == CALL_STILLS;
    *(int64_t *)dataset_add(dataset, "converged", VALUE_INT64, 1, true) =
        strcmp(record->status, "converged") == 0;
}

// Returns false if the last ones still hold.
static bool make_channels(Adaptor *adaptor, const Solver *solver, CallKind kind,
                          Channel channels[CHANNEL_COUNT]) {
    if (adaptor->channel_step == solver->clock.step && kind != CALL_STILLS)
        return false;
    double start = timer_now();
    static const char *const names[CHANNEL_COUNT] = {"grid", "particles", "walls", "probes", "run"};
    for (int i = 0; i < CHANNEL_COUNT; i++)
        channels[i].name = names[i];
    grid_channel(solver, false, &channels[0].dataset);
    particle_channel(solver, adaptor->options->max_particles, &channels[1].dataset);
    wall_channel(solver, &channels[2].dataset);
    probe_channel(&adaptor->probes, solver, &channels[3].dataset);
    run_channel(adaptor->record, kind, &channels[4].dataset);
    adaptor->channel_step = solver->clock.step;
    adaptor->record->seconds.adaptor += timer_now() - start;
    return true;
}

static bool call_here(Adaptor *adaptor, const Solver *solver, Call call) {
    double start = timer_now();
    if (team_sum(adaptor->team, studio_is_due(&adaptor->studio, call)) == 0) {
        adaptor->record->idle_calls++;
        adaptor->record->seconds.idle_calls += timer_now() - start;
        return true;
    }
    Channel channels[CHANNEL_COUNT];
    bool renewed = make_channels(adaptor, solver, call.kind, channels);
    return watchdog_agree(&adaptor->watchdog,
                          studio_call(&adaptor->studio, call, renewed ? channels : NULL));
}

static CourierState look(Adaptor *adaptor, int pending, bool wait) {
    double start = timer_now();
    CourierState state = courier_look(&adaptor->courier, pending, wait);
    adaptor->record->seconds.waiting += timer_now() - start;
    if (state == COURIER_FAILED && adaptor->team.rank == 0)
        fprintf(stderr, "\n%s\n", adaptor->courier.trouble);
    return state;
}

static bool call_there(Adaptor *adaptor, const Solver *solver, Call call) {
    bool may_drop =
        call.kind == CALL_LIVE || (call.kind == CALL_ALL && adaptor->options->drops_frames);
    CourierState state = look(adaptor, PARCEL_SLOTS - 1, !may_drop);
    adaptor->record->dropped_calls += state == COURIER_BUSY && call.kind == CALL_ALL;
    if (state == COURIER_READY) {
        Parcel *parcel = courier_next(&adaptor->courier);
        parcel->label = (Label){PARCEL_CALL, call};
        parcel->label.has_channels = make_channels(adaptor, solver, call.kind, parcel->channels);
        courier_post(&adaptor->courier);
    }
    return state != COURIER_FAILED;
}

static bool count_failure(Adaptor *adaptor, bool succeeded) {
    adaptor->record->insitu_failures += !succeeded;
    return succeeded;
}

bool adaptor_call(Adaptor *adaptor, const Solver *solver, CallKind kind) {
    bool wanted = kind == CALL_NONE;
    for (size_t i = 0; is_working(adaptor) && i < adaptor->options->scripts.count; i++)
        wanted |= script_is_called(&adaptor->options->scripts.items[i], kind);
    if (!wanted)
        return true;
    double start = timer_now();
    Call call = {kind, solver->clock.step, solver->clock.time};
    bool succeeded = (is_remote(adaptor) ? call_there : call_here)(adaptor, solver, call);
    adaptor->record->insitu_calls += kind == CALL_ALL;
    adaptor->record->seconds.insitu +=
        kind == CALL_LIVE ? 0 : timer_now() - start; // that is a pause's
    return count_failure(adaptor, succeeded);
}

bool adaptor_flush(Adaptor *adaptor) {
    if (!is_working(adaptor) || !is_remote(adaptor))
        return true;
    double start = timer_now();
    bool succeeded = look(adaptor, 0, true) != COURIER_FAILED;
    adaptor->record->seconds.insitu += timer_now() - start;
    return count_failure(adaptor, succeeded);
}

// Takes ownership of `scene`.
static bool start_there(Adaptor *adaptor, const AdaptorSetup *setup, double patience, char *scene,
                        Error *error) {
    Courier *courier = &adaptor->courier;
    courier_create(courier, setup->crew, patience, setup->is_urgent);
    Parcel *parcel = courier_next(courier);
    parcel->label.kind = PARCEL_SCENE;
    parcel->scene = scene;
    courier_post(courier);
    courier_look(courier, 0, true);
    return team_agree(adaptor->team, !courier->trouble || refuse(error, "%s", courier->trouble),
                      error);
}

static bool start_here(Adaptor *adaptor, const AdaptorSetup *setup, const Case *c, char *scene,
                       Error *error) {
    bool started = studio_start(&adaptor->studio, c, adaptor->team, scene, error);
    free(scene);
    if (started)
        watchdog_start(&adaptor->watchdog, adaptor->team, setup->rescue, setup->context);
    return started;
}

bool adaptor_start(Adaptor *adaptor, const Case *c, const Solver *solver, const AdaptorSetup *setup,
                   Error *error) {
    *adaptor =
        (Adaptor){.team = solver->domain.team, .channel_step = never, .record = setup->record};
    if (c->insitu.every == 0)
        return true;
    double start = timer_now();
    char *scene = json_dumps(setup->scene, JSON_COMPACT);
    if (!(c->insitu.ranks > 0 ? start_there(adaptor, setup, c->insitu.patience, scene, error)
                              : start_here(adaptor, setup, c, scene, error)))
        return false;
    adaptor->options = &c->insitu;
    adaptor->record->render_ranks = c->insitu.ranks;
    adaptor->record->seconds.insitu += timer_now() - start;
    shown_probes_create(&adaptor->probes, c, solver);
    return (adaptor_call(adaptor, solver, CALL_NONE) && adaptor_flush(adaptor)) ||
           refuse_entry(case_entry(c, "insitu", "scripts"), error,
                        "a script does not load, as shown above; mend it");
}

void adaptor_follow(Adaptor *adaptor, const Solver *solver) {
    if (!is_working(adaptor))
        return;
    double start = timer_now();
    courier_progress(&adaptor->courier);
    shown_probes_sample(&adaptor->probes, solver);
    adaptor->record->seconds.insitu += timer_now() - start;
}

void adaptor_move_probe(Adaptor *adaptor, const Solver *solver, size_t index, Vec3 to) {
    shown_probes_move(&adaptor->probes, solver, index, to);
    adaptor->channel_step = never;
}

void adaptor_change_mesh(Adaptor *adaptor, const Solver *solver) {
    if (adaptor->probes.all.count > 0)
        shown_probes_relocate(&adaptor->probes, solver);
    adaptor->channel_step = never;
}

void adaptor_stop(Adaptor *adaptor) {
    if (is_remote(adaptor)) {
        adaptor_flush(adaptor);
        if (!courier_dismiss(&adaptor->courier) && is_working(adaptor))
            count_failure(adaptor, look(adaptor, 0, false) != COURIER_FAILED);
    } else if (adaptor->options) {
        adaptor->studio.crashed = team_sum(adaptor->team, adaptor->studio.crashed) > 0;
        studio_stop(&adaptor->studio);
        watchdog_stop(&adaptor->watchdog);
    }
    shown_probes_release(&adaptor->probes);
    adaptor->options = NULL;
    adaptor->courier.crew = NULL;
}
