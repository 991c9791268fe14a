// A mesh that the run made is kept in its checkpoint, with the course that led to it. Such a
// checkpoint is a mesh file too. All functions are collective.
#pragma once

#include "adapt/course.h"
#include "adapt/flow_map.h"
#include "parallel/archive.h"

void stored_mesh_write(Archive *archive, const Course *course, const Solver *solver);

typedef struct {
    bool found;
    Course course;
    Mesh mesh;           // this rank's part
    FlowSample *samples; // likewise
    double change;       // see course_change()
    Primitive stream;
} StoredMesh;

// Nothing is `found` in a checkpoint without a mesh, or with one from another `source`. Release it
// whether or not this succeeds.
bool stored_mesh_read(Team team, const char *path, int64_t source, StoredMesh *stored,
                      Error *error);
void stored_mesh_release(StoredMesh *stored);
