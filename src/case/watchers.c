// The sections `probes`, `triggers` and `steering`.
#include "base/text.h"
#include "case/sections.h"

#include <string.h>

// A cell whose switch has flipped more often than this is flickering, not following the flow.
static const char usual_flicker[] = "4";

// Rank 0 rewrites the distribution of each at every report.
enum { MOST_PROBES = 500 };

// Their names become file names and CSV cells.
static bool check_plain(const Entry *entry, Error *error) {
    char *plain = text_plain_name(entry->key);
    bool same = *plain && strlen(plain) < 200 && strcmp(plain, entry->key) == 0;
    free(plain);
    return same ||
           refuse_entry(entry, error, "use a short name of letters, digits, spaces, '-' and '_'");
}

static bool read_trigger(Entry *entry, TriggerOptions *trigger, Error *error) {
    EventKind event = (EventKind)entry_choice(entry_find(entry, "event"), event_names);
    if (event == EVENT_FLICKER && !entry_find(entry, "above"))
        entry_put(entry, "above", usual_flicker);
    const Entry *above = entry_find(entry, "above"), *below = entry_find(entry, "below"),
                *field = entry_find(entry, "field");
    *trigger = (TriggerOptions){entry,
                                event,
                                above ? entry_number(above) : INFINITY,
                                below ? entry_number(below) : -INFINITY,
                                (Reaction)entry_choice(entry_find(entry, "action"), reaction_names),
                                (int64_t)entry_number(entry_find(entry, "spacing"))};
    const Entry *stray = field && event != EVENT_FIELD     ? field
                         : below && event <= EVENT_FLICKER ? below
                         : event == EVENT_REPAIR           ? above
                                                           : NULL;
    if (stray)
        return refuse_entry(stray, error, "means nothing to the event %s; remove it",
                            event_names[event]);
    if (event == EVENT_FIELD && !field)
        return refuse_entry(entry, error, "'field' is missing; add it");
    if (event != EVENT_REPAIR && !above && !below)
        return refuse_entry(entry, error, "it would never fire; add above or below");
    return trigger->below <= trigger->above ||
           refuse_entry(below, error, "is over the upper bound; swap the two");
}

bool read_watchers(Case *c, const char *folder, Error *error) {
    Entry *probes = entry_find(c->document, "probes"),
          *triggers = entry_find(c->document, "triggers"),
          *steering = entry_find(c->document, "steering");
    if (probes && probes->children.count > MOST_PROBES)
        return refuse_entry(probes, error, "there are over %d; use output.every for whole fields",
                            MOST_PROBES);
    for (size_t i = 0; probes && i < probes->children.count; i++) {
        const Entry *probe = probes->children.items[i];
        if (!check_plain(probe, error))
            return false;
        PUSH(c->probes, (ProbeOptions){probe, read_vector(entry_find(probe, "position"))});
    }
    for (size_t i = 0; triggers && i < triggers->children.count; i++) {
        TriggerOptions trigger;
        if (!check_plain(triggers->children.items[i], error) ||
            !read_trigger(triggers->children.items[i], &trigger, error))
            return false;
        PUSH(c->triggers, trigger);
    }
    return !steering || (read_path(steering, folder, error) &&
                         commands_read(steering->text, &c->commands, error));
}
