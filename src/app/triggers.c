#include "app/triggers.h"

#include "base/text.h"
#include "case/keys.h"
#include "output/real_fields.h"

#include <string.h>

static bool find_field(const Entry *entry, const Mixture *mixture, Trigger *trigger, Error *error) {
    const char *names[MAX_DATA_ARRAYS];
    char real[MAX_SCALARS][MAX_ARRAY_NAME];
    size_t count = 0;
    for (trigger->field = cell_fields; trigger->field->name; trigger->field++) {
        if (strcmp(trigger->field->name, entry->text) == 0)
            return true;
        names[count++] = trigger->field->name;
    }
    trigger->field = NULL;
    for (int k = 0; k < real_field_count(mixture); k++) {
        real_field_name(mixture, k, real[k]);
        trigger->real_field = k;
        if (strcmp(real[k], entry->text) == 0)
            return true;
        names[count++] = real[k];
    }
    return refuse_word(entry, "there is no such cell field", entry->text, names, count, error);
}

bool triggers_create(Triggers *triggers, const Case *c, Error *error) {
    *triggers = (Triggers){c->triggers.count, NEW(Trigger, c->triggers.count)};
    for (size_t t = 0; t < triggers->count; t++) {
        const TriggerOptions *options = triggers->items[t].options = &c->triggers.items[t];
        if (options->event == EVENT_FIELD && !find_field(entry_find(options->entry, "field"),
                                                         c->mixture, &triggers->items[t], error))
            return false;
    }
    return true;
}

void triggers_release(Triggers *triggers) {
    journal_close(&triggers->journal);
    free(triggers->items);
    *triggers = (Triggers){0};
}

bool triggers_open(Triggers *triggers, const Solver *solver, const char *folder, Error *error) {
    return triggers->count == 0 ||
           journal_open(&triggers->journal, text_format("%s/events.csv", folder),
                        "step,trigger,value,cell_id,x,y,z", solver->clock.step, error);
}

// A count that grows with each event of the trigger's kind.
static int64_t count_events(const TriggerOptions *options, const Solver *solver) {
    int64_t count = options->event == EVENT_REPAIR
                        ? solver->counters.repaired_states + solver->counters.stopped_particles
                        : 0;
    for (LocalIndex cell = 0; cell < solver->domain.grid.owned && options->event == EVENT_FLICKER;
         cell++)
        count += (int64_t)greater(0, ceil((double)solver->cells[cell].switches - options->above));
    return team_sum(solver->domain.team, count);
}

void triggers_arm(Triggers *triggers, const Solver *solver) {
    for (size_t t = 0; t < triggers->count; t++)
        triggers->items[t].seen = count_events(triggers->items[t].options, solver);
}

typedef struct {
    double excess, value; // the excess is over the nearer bound
    double cell;          // NaN for an event of the whole flow
    Vec3 position;
} Sighting;

static Sighting sighting_of(const TriggerOptions *options, double value) {
    return (Sighting){
        greater(value - options->above, options->below - value), value, NAN, {NAN, NAN, NAN}};
}

static Sighting sight_cell(const Trigger *trigger, const Solver *solver, LocalIndex index) {
    const Cell *cell = &solver->cells[index];
    if (trigger->options->event == EVENT_REPAIR)
        return (Sighting){(double)cell->repaired};
    if (trigger->options->event == EVENT_FLICKER)
        return sighting_of(trigger->options, (double)cell->switches);
    CellFields fields = derive_cell_fields(solver, index);
    if (!trigger->field)
        return sighting_of(trigger->options,
                           derive_real_fields(solver, index, &fields).of[trigger->real_field]);
    double value = field_value(trigger->field, &fields, 0);
    for (int k = 1; k < trigger->field->components; k++)
        value = hypot(value, field_value(trigger->field, &fields, k));
    return sighting_of(trigger->options, value);
}

// The first of the cells that are farthest out of bounds; no cell if none is out.
static Sighting worst_cell(const Trigger *trigger, const Solver *solver) {
    const Grid *grid = &solver->domain.grid;
    Sighting worst = {0, NAN, NAN, {NAN, NAN, NAN}};
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        Sighting sighting = sight_cell(trigger, solver, cell);
        if (sighting.excess > worst.excess)
            worst = (Sighting){sighting.excess, sighting.value, (double)(grid->first + cell),
                               grid->cells[cell].centroid};
    }
    struct {
        double excess;
        int rank;
    } greatest = {worst.excess, solver->domain.team.rank};
    MPI_Allreduce(MPI_IN_PLACE, &greatest, 1, MPI_DOUBLE_INT, MPI_MAXLOC, solver->domain.team.comm);
    MPI_Bcast(&worst, sizeof worst, MPI_BYTE, greatest.rank, solver->domain.team.comm);
    return worst;
}

static Sighting look(Trigger *trigger, const Solver *solver) {
    EventKind event = trigger->options->event;
    if (event == EVENT_PARTICLES)
        return sighting_of(
            trigger->options,
            (double)team_sum(solver->domain.team, (int64_t)particles_count(&solver->particles)));
    Sighting sighting = worst_cell(trigger, solver);
    if (event == EVENT_FIELD)
        return sighting;
    int64_t count = count_events(trigger->options, solver);
    sighting.excess = (double)(count - trigger->seen);
    sighting.value = event == EVENT_REPAIR ? sighting.excess : sighting.value;
    trigger->seen = count;
    return sighting;
}

unsigned triggers_look(Triggers *triggers, const Solver *solver) {
    unsigned reactions = 0;
    long long step = solver->clock.step;
    for (Trigger *trigger = triggers->items; trigger < triggers->items + triggers->count;
         trigger++) {
        Sighting s = step >= trigger->next_step ? look(trigger, solver) : (Sighting){0};
        if (!(s.excess > 0))
            continue;
        trigger->next_step = step + trigger->options->spacing;
        reactions |= 1U << trigger->options->reaction;
        FILE *stream = triggers->journal.stream;
        if (!stream)
            continue;
        const double row[] = {s.value, s.cell, s.position.x, s.position.y, s.position.z};
        fprintf(stream, "%lld,%s", step, trigger->options->entry->key);
        put_numbers(stream, row, LENGTH(row), 12);
        fputc('\n', stream);
        fflush(stream);
    }
    return reactions;
}
