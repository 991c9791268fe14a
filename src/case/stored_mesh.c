// Users' files hold the names below: a change needs a new version, and a reader for the old one.
#include "case/stored_mesh.h"

#include "parallel/mesh_file.h"

_Static_assert(TOTAL_COUNT == 14, "the loads of a course are stored as rows of this length");

// clang-format off
static const Member source_members[] = {MEMBER(Course, "source", source, STORED_INT64), {0}};

static const Member course_members[] = {
    MEMBER(StoredMesh, "basis", course.basis, STORED_INT64),
    MEMBER(StoredMesh, "studied", course.studied, STORED_DOUBLE),
    MEMBER(StoredMesh, "inherited_change", course.inherited_change, STORED_DOUBLE),
    MEMBER(StoredMesh, "change", change, STORED_DOUBLE),
    MEMBER(StoredMesh, "stream", stream, STORED_DOUBLE),
    {0},
};

static const Member stage_members[] = {
    MEMBER(Stage, "first_step", first_step, STORED_INT64),
    MEMBER(Stage, "cells", cells, STORED_INT64),
    MEMBER(Stage, "fineness", fineness, STORED_DOUBLE),
    MEMBER(Stage, "change", change, STORED_DOUBLE),
    MEMBER(Stage, "transfer", transfer, STORED_DOUBLE),
    {0},
};

static const Member load_members[] = {
    MEMBER(EarlierLoads, "mean", mean, STORED_DOUBLE),
    MEMBER(EarlierLoads, "noise", noise, STORED_DOUBLE),
    {0},
};

static const Member sample_members[] = {
    MEMBER(FlowSample, "state", state, STORED_DOUBLE),
    MEMBER(FlowSample, "particle_ratio", particle_ratio, STORED_DOUBLE),
    MEMBER(FlowSample, "layer", layer, STORED_DOUBLE),
    {0},
};

static const Member makeup_members[] = {MEMBER(FlowSample, "makeup", makeup, STORED_DOUBLE), {0}};
// clang-format on

static void transfer(Archive *archive, bool is_real, StoredMesh *stored) {
    Course *course = &stored->course;
    size_t boundaries = stored->mesh.groups.count;
    archive_shared(archive, "course", source_members, course, 1, sizeof *course);
    archive_shared(archive, "course", course_members, stored, 1, sizeof *stored);
    archive_shared(archive, "stages", stage_members, course->stages.items, course->stages.count,
                   sizeof(Stage));
    archive_shared(archive, "earlier_loads", load_members, course->loads, boundaries,
                   sizeof(EarlierLoads));
    archive_rows(archive, "samples", sample_members, stored->samples, stored->mesh.cells.count,
                 sizeof(FlowSample));
    if (is_real)
        archive_rows(archive, "samples", makeup_members, stored->samples, stored->mesh.cells.count,
                     sizeof(FlowSample));
}

void stored_mesh_write(Archive *archive, const Course *course, const Solver *solver) {
    StoredMesh stored = {.course = *course,
                         .mesh = solver_mesh(solver),
                         .samples = flow_samples(solver),
                         .change = course_change(course, solver).value,
                         .stream = solver->options.freestream};
    mesh_file_store(archive, &stored.mesh);
    transfer(archive, solver->options.mixture != NULL, &stored);
    stored.course = (Course){0};
    stored_mesh_release(&stored);
}

static bool is_sound(const StoredMesh *stored) {
    const Course *course = &stored->course;
    bool sound = course->basis >= BASIS_NONE && course->basis <= BASIS_INHERITED &&
                 course->stages.count > (course->basis == BASIS_COARSER);
    for (size_t s = 0; s < course->stages.count; s++)
        sound &= course->stages.items[s].fineness > 0 && course->stages.items[s].fineness < 1e4;
    for (const FlowSample *s = stored->samples; s < stored->samples + stored->mesh.cells.count; s++)
        sound &= s->state.density > 0 && s->state.theta > 0 &&
                 isfinite(pressure_of(s->state) + norm(s->state.velocity) + s->layer);
    return sound;
}

bool stored_mesh_read(Team team, const char *path, int64_t source, StoredMesh *stored,
                      Error *error) {
    *stored = (StoredMesh){0};
    Course *course = &stored->course;
    Archive archive;
    archive_open(&archive, team, path, false);
    if (!archive.failed && archive_has(&archive, "course/source")) {
        archive_shared(&archive, "course", source_members, course, 1, sizeof *course);
        stored->found = course->source == source;
    }
    bool read = !stored->found || mesh_file_read(team, path, &stored->mesh, error);
    if (read && stored->found) {
        course->stages.count = archive_row_count(&archive, "stages/cells", sizeof(int64_t));
        course->stages.items = NEW(Stage, course->stages.capacity = course->stages.count);
        course->loads = NEW(EarlierLoads, stored->mesh.groups.count);
        stored->samples = NEW(FlowSample, stored->mesh.cells.count);
        transfer(&archive, archive_has(&archive, "samples/makeup"), stored);
    }
    bool whole = archive_close(&archive);
    return read && team_agree(team,
                              !stored->found || (whole && is_sound(stored)) ||
                                  refuse(error,
                                         "%s: does not hold the mesh that was saved; use an "
                                         "earlier checkpoint",
                                         path),
                              error);
}

void stored_mesh_release(StoredMesh *stored) {
    course_release(&stored->course);
    mesh_release(&stored->mesh);
    free(stored->samples);
    *stored = (StoredMesh){0};
}
