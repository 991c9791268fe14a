// A case file, validated and turned into options.
#pragma once

#include "adapt/course.h"
#include "base/warnings.h"
#include "case/formula.h"
#include "case/state.h"
#include "case/steering.h"
#include "mesh/body/body.h"
#include "mesh/import.h"
#include "solver/solver.h"

// An interval of 0 is at the start and the end only; for checkpoints, at the end only.
typedef struct {
    int64_t every, history_every, checkpoint_every, max_particles;
} OutputOptions;

typedef struct {
    char *path;        // absolute
    bool shipped;      // with the program
    bool serves_live;  // it alone runs in a pause
    bool draws_still;  // it is called once more at the end
    bool shows_probes; // and so needs them sampled
} Script;

typedef struct {
    int64_t every; // 0 is off
    int64_t max_particles;
    ARRAY(Script) scripts;
    const char *live; // HOST:PORT, or null
    int ranks;        // that only render
    bool drops_frames;
    double patience; // s
} InsituOptions;

typedef struct {
    const Entry *entry; // its key is the name
    Vec3 position;
} ProbeOptions;

typedef enum { EVENT_REPAIR, EVENT_FLICKER, EVENT_PARTICLES, EVENT_FIELD } EventKind;
typedef enum { REACTION_PIPELINES, REACTION_PAUSE, REACTION_WRITE, REACTION_STOP } Reaction;

typedef struct {
    const Entry *entry; // its key is the name
    EventKind event;
    double above, below; // infinite if not given
    Reaction reaction;
    int64_t spacing;
} TriggerOptions;

typedef struct {
    const char *path; // null if the case has a mesh file
    MirrorAxis mirror;
    Body surface; // mended, in metres; other ranks than 0 have only its dimension
    char *mended; // on rank 0: what was done to it, or null
    double moved; // m
    bool has_thin_shock;
} BodySource;

typedef struct {
    char *name;      // of the file, without its folder and ending
    Entry *document; // with every default filled in; owns the strings below
    MeshSource mesh;
    BodySource body;
    Course course;
    double mesh_scale; // 0 if the case leaves it to the mesh
    bool axisymmetric;
    SolverOptions solver;
    Mixture *mixture; // the solver's, and its scalars; null for one gas
    Scalar scalars[MAX_SCALARS];
    double usual_moles[MAX_SPECIES]; // of a state that gives none; all 0 if there are none
    ARRAY(Formula *) formulas;       // those of the boundaries
    StateFormula *initial;           // null if the run starts from `earlier_run`
    const char *earlier_run;
    Schedule schedule;
    OutputOptions output;
    InsituOptions insitu;
    ARRAY(ProbeOptions) probes;
    ARRAY(TriggerOptions) triggers;
    SteeringCommands commands;
    Warnings warnings; // found while it was read and set up
} Case;

typedef struct {
    const char *path;
    const char *const *settings; // "key.path=value"
    size_t setting_count;
    const char *script_folder; // of the shipped pipelines
} CaseSource;

// Release the case whether or not this succeeds.
bool case_load(const CaseSource *source, Case *c, Error *error);
void case_release(Case *c);

// A section's entry, or null.
static inline Entry *case_entry(const Case *c, const char *section, const char *key) {
    return entry_find(entry_find(c->document, section), key);
}

// `mesh.file` or `mesh.body`.
static inline Entry *mesh_entry(const Case *c) {
    return case_entry(c, "mesh", c->body.path ? "body" : "file");
}
