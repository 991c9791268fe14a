// The one table of case keys. It feeds the parser and the JSON Schema, and through that the tables
// of docs/case-file.md.
#pragma once

#include "case/document.h"

// K. Particles hold their speeds in single precision, in which far colder gas stands still.
#define LEAST_TEMPERATURE 1e-9

typedef enum {
    KEY_NUMBER,
    KEY_WHOLE,
    KEY_FLAG,
    KEY_TEXT,
    KEY_CHOICE,  // one of `words`
    KEY_VECTOR,  // two or three numbers
    KEY_NUMBERS, // `count` of them
    KEY_TEXT_LIST,
    KEY_SECTION, // a map of `keys`
    KEY_NAMED,   // a map from any names to values of the kind keys[0]
} KeyKind;

// What a change of a key does to a restart, from the mildest on.
typedef enum {
    RESTART_AS_SECTION,
    RESTART_FREE,
    RESTART_AVERAGES,  // they begin anew
    RESTART_TRANSIENT, // it begins anew, and the averages after it
    RESTART_REFUSED,
} RestartRule;

typedef struct Key {
    const char *name; // null ends a table
    KeyKind kind;
    const char *meaning;
    const char *fallback; // the default, as YAML
    bool required;
    double least, most;
    size_t count;
    bool takes_one;        // of KEY_NAMED: one value may stand for all names
    bool takes_checkpoint; // a path ending in .h5 is accepted instead
    bool above_least;      // `least` itself is refused
    bool takes_formulas;   // here and in every key below, numbers may be formulas in x, y and z
    const char *const
        *words; // null-terminated; for kinds other than KEY_CHOICE, words accepted instead
    const struct Key *keys;
    RestartRule restart;
} Key;

// A case file, and one steering command. The keys of the second are in the order of Control.
extern const Key case_keys, command_keys;

// Checks every entry against the table, puts words and numbers in their standard spelling, drops
// empty entries and fills in the defaults.
bool keys_validate(Entry *root, const Key *keys, Error *error);

// Writes the JSON Schema of a case file.
void keys_write_schema(FILE *stream);

// Refuses `word` with the nearest of `words`, or with all of them.
bool refuse_word(const Entry *entry, const char *cause, const char *word, const char *const *words,
                 size_t count, Error *error);

// For validated entries. A missing entry reads as zero, or as the first choice.
double entry_number(const Entry *entry);
bool entry_is(const Entry *entry, const char *word);
int entry_choice(const Entry *entry, const char *const *words);

// In the order of CriterionKind, EventKind and Reaction.
extern const char *const criterion_names[], *const event_names[], *const reaction_names[];

// In the order of ModeRule, ReactionRule and RelaxationLaw.
extern const char *const mode_rule_names[],
    *const reaction_rule_names[], *const rotational_law_names[], *const vibrational_law_names[];

// N_ref of `particles_per_cell: auto`.
enum { USUAL_PARTICLES = 100 };
