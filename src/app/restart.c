// Reads a checkpoint, and decides what its averages are worth under the present case.
// docs/checkpoints.md has the rules.
#include "app/run.h"
#include "base/files.h"
#include "base/text.h"
#include "case/changes.h"
#include "solver/solver.h"

#include <string.h>

// What has changed since the checkpoint was written.
typedef struct {
    RestartRule rule;   // the strictest among the changes
    const Entry *entry; // a key with that rule
    char *causes;       // the changes that are not free, as a list
    bool moves_average_from, was_open;
} Verdict;

static void add_cause(Verdict *verdict, RestartRule rule, const Entry *entry, const char *text) {
    text_list_append(&verdict->causes, text);
    if (rule > verdict->rule) {
        verdict->rule = rule;
        verdict->entry = entry;
    }
}

// A checkpoint of version 1 has its case only beside it. Collective.
static char *case_text_beside(Team team, const char *checkpoint) {
    char *folder = path_folder(checkpoint), *path = text_format("%s/case.resolved.yaml", folder);
    char *text = team.rank == 0 && path_is_file(path) ? file_text(path) : NULL;
    size_t size = text ? strlen(text) + 1 : 0;
    team_broadcast(team, (void **)&text, &size, 1);
    free(path);
    free(folder);
    if (size > 0)
        return text;
    free(text);
    return NULL;
}

// Null if it is not known. Collective.
static Entry *earlier_case(Team team, const Origin *origin) {
    char *text =
        origin->case_text ? text_copy(origin->case_text) : case_text_beside(team, origin->path);
    Error unused;
    Entry *document = text ? document_parse(origin->path, text, strlen(text), &unused) : NULL;
    free(text);
    if (document && keys_validate(document, &case_keys, &unused))
        return document;
    document_release(document);
    return NULL;
}

static bool has_open_boundary(const Entry *document) {
    const Entry *section = entry_find(document, "boundaries");
    bool open = false;
    for (size_t b = 0; b < section->children.count; b++) {
        const Entry *type = entry_find(section->children.items[b], "type");
        open |= boundary_kinds[entry_choice(type, boundary_type_names)]->role == BOUNDARY_OPEN;
    }
    return open;
}

static bool is_steered(const Run *run, const Entry *entry) {
    for (int k = 0; k < SETTING_COUNT; k++)
        if (entry == case_entry(run->c, "method", command_keys.keys[k].name))
            return !isnan(run->steered.of[k]);
    return false;
}

static bool is_in_section(const KeyChange *change, const char *section) {
    size_t length = strlen(section);
    return strncmp(change->text, section, length) == 0 && change->text[length] == '.';
}

// A closed domain never forgets how much gas it began with.
static void warn_of_unused_start(Run *run, const KeyChanges *changes) {
    bool is_stream = entry_is(entry_find(run->c->document, "initial"), "freestream");
    for (size_t i = 0; i < changes->count && domain_is_closed(&run->solver->options); i++)
        if (is_in_section(&changes->items[i], is_stream ? "freestream" : "initial")) {
            warnings_add(&run->c->warnings, "initial_unused",
                         "the change of %s at %s does not reach the gas, since a closed domain "
                         "keeps that of the checkpoint; run without --restart to start from it",
                         changes->items[i].text, changes->items[i].entry->place);
            return;
        }
}

// Refusals go by the fingerprints of mesh and gas, not by these keys: a mesh may move or be
// converted.
static Verdict judge_changes(Run *run, const Origin *origin, const Entry *before,
                             const KeyChanges *changes) {
    Verdict verdict = {RESTART_FREE, .was_open = has_open_boundary(before)};
    for (size_t i = 0; i < changes->count; i++) {
        const KeyChange *change = &changes->items[i];
        verdict.moves_average_from |= change->entry == case_entry(run->c, "time", "average_from");
        if (is_steered(run, change->entry))
            warnings_add(&run->c->warnings, "steered_setting",
                         "the change of %s at %s has no effect, since the value that was steered "
                         "wins; write the new one to %s/control.yaml",
                         change->text, change->entry->place, run->folder);
        else if (change->rule == RESTART_AVERAGES || change->rule == RESTART_TRANSIENT)
            add_cause(&verdict, change->rule, change->entry, change->text);
    }
    if (verdict.rule != RESTART_TRANSIENT && origin->case_text &&
        origin->boundary_faces != boundary_fingerprint(run->solver))
        add_cause(&verdict, RESTART_TRANSIENT, mesh_entry(run->c),
                  "the faces of the mesh's boundaries");
    warn_of_unused_start(run, changes);
    return verdict;
}

// Without the earlier case, only a state beyond the checkpoint's scales gives a change away.
static Verdict judge_scales(Run *run, const Origin *origin, const Scales *given) {
    Verdict verdict = {RESTART_FREE, .was_open = true};
    if (!solver_covers(run->solver, given))
        add_cause(&verdict, RESTART_TRANSIENT, entry_find(run->c->document, "boundaries"),
                  "the free stream or a boundary");
    else if (run->solver->clock.averaging.steps > 0 &&
             !schedule_rejects_averages(&run->c->schedule, &run->solver->averages))
        warnings_add(&run->c->warnings, "restart_unchecked",
                     "%s does not say which case wrote it, so its averages are kept unchecked; if "
                     "the flow or the method has changed, put the old case.resolved.yaml beside "
                     "it, or set time.average_from to %lld or later",
                     origin->path, (long long)run->solver->clock.step);
    return verdict;
}

// A new transient is as long as the last one, unless the case names a new step that is yet to come.
static void place_averages(Run *run, const Origin *origin, const Verdict *verdict) {
    Schedule *schedule = &run->c->schedule;
    int64_t step = run->solver->clock.step;
    if (schedule->average_from == never)
        return;
    if (!verdict->moves_average_from && origin->average_from != never)
        schedule->average_from = origin->average_from;
    if (verdict->rule != RESTART_TRANSIENT)
        return;
    if (!verdict->moves_average_from && schedule->average_from >= origin->transient_start)
        schedule->average_from += step - origin->transient_start;
    else if (schedule->average_from < step)
        schedule->average_from += step;
}

static void announce(Run *run, const Verdict *verdict) {
    const Schedule *schedule = &run->c->schedule;
    long long step = run->solver->clock.step, from = schedule->average_from;
    bool waits = from != never && from > step;
    if (run->team.rank == 0) {
        printf("note: changed since the checkpoint: %s; at step %lld ", verdict->causes, step);
        if (verdict->rule == RESTART_TRANSIENT)
            fputs("the transient begins anew, and ", stdout);
        if (from == never && !schedule->average_auto)
            puts("any averages are dropped");
        else if (waits)
            printf("the averages are dropped, to begin anew at step %lld\n", from);
        else
            puts("the averages begin anew");
    }
    if (waits && verdict->rule == RESTART_TRANSIENT && from >= schedule->steps)
        warnings_add(&run->c->warnings, "restart_too_short",
                     "the transient began anew at step %lld and lasts until step %lld, but the run "
                     "ends at step %lld with nothing averaged; raise time.steps",
                     step, from, (long long)schedule->steps);
}

static bool begin_anew(Run *run, const Verdict *verdict, const Scales *given, Error *error) {
    Solver *solver = run->solver;
    const Clock *clock = &solver->clock;
    if (clock->step >= run->c->schedule.steps || clock->time >= solver->options.end_time)
        return refuse_entry(
            verdict->entry, error,
            "changed since the checkpoint: %s; that drops the averages, and at "
            "step %lld the run has no steps left; raise time.%s, or undo the change",
            verdict->causes, (long long)clock->step,
            clock->step >= run->c->schedule.steps ? "steps" : "end_time");
    bool developed =
        verdict->rule != RESTART_TRANSIENT && clock->averaging.phase != PHASE_TRANSIENT;
    if (verdict->rule == RESTART_TRANSIENT) {
        solver_change_flow(solver, given, verdict->was_open);
        solver->options.transient_start = clock->step;
        run->c->course.basis = run->c->body.has_thin_shock ? BASIS_SCOUTING : BASIS_NONE;
    }
    if (verdict->rule != RESTART_FREE)
        solver_change_steps(solver);
    solver_drop_averages(solver, developed ? PHASE_MIXING : PHASE_TRANSIENT);
    if (developed && run->c->schedule.average_auto) { // or `auto` would go back to few particles
        begin_averaging(&solver->averages);
        solver->clock.averaging.phase = PHASE_MIXING;
    }
    for (size_t p = 0; p < run->probes.count; p++)
        run->probes.sums[p] = (Distribution){.cell = run->probes.sums[p].cell};
    announce(run, verdict);
    return true;
}

static bool apply_verdict(Run *run, const Origin *origin, Verdict *verdict, const Scales *given,
                          Error *error) {
    run->solver->options.transient_start = origin->transient_start;
    run->solver->options.swirls |= origin->swirls != 0;
    place_averages(run, origin, verdict);
    if (!verdict->causes && schedule_rejects_averages(&run->c->schedule, &run->solver->averages)) {
        verdict->causes = text_copy("time.average_from");
        verdict->entry = entry_find(run->c->document, "time");
    }
    run->checkpoint_is_stale = verdict->causes && !origin->case_text;
    return !verdict->causes || begin_anew(run, verdict, given, error);
}

// Walls and periodic pairs are part of the mesh's fingerprint.
static bool explains_misfit(const KeyChange *change, const char *misfit) {
    const char *types = strstr(change->text, ".type from ");
    return (change->rule == RESTART_REFUSED && is_in_section(change, misfit)) ||
           (strcmp(misfit, "mesh") == 0 && types &&
            (strstr(types, "wall") || strstr(types, "periodic")));
}

// Puts the key that is likely to blame in front of the reader's refusal.
static void name_refused_key(const KeyChanges *changes, const char *misfit, Error *error) {
    Error cause = *error;
    for (size_t i = 0; i < changes->count; i++) {
        const KeyChange *change = &changes->items[i];
        if (explains_misfit(change, misfit)) {
            error_record(error, STATUS_BAD_INPUT, "%s: changed since the checkpoint: %s; %s",
                         change->entry->place, change->text, cause.message);
            return;
        }
    }
}

bool run_restart(Run *run, const char *from, Error *error) {
    Scales given = run->solver->clock.scales;
    Origin origin = {0};
    bool read =
        from ? checkpoint_read(run->solver, annex_of(run), from, &origin, error)
             : checkpoint_read_latest(run->solver, annex_of(run), run->folder, &origin, error);
    Entry *before = read || origin.misfit ? earlier_case(run->team, &origin) : NULL;
    KeyChanges changes = before ? changes_find(before, run->c->document) : (KeyChanges){0};
    if (read) {
        Verdict verdict = before ? judge_changes(run, &origin, before, &changes)
                                 : judge_scales(run, &origin, &given);
        read = apply_verdict(run, &origin, &verdict, &given, error);
        free(verdict.causes);
    } else if (origin.misfit) {
        name_refused_key(&changes, origin.misfit, error);
    }
    changes_release(&changes);
    document_release(before);
    origin_release(&origin);
    return read;
}
