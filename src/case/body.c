#include "case/body.h"

#include "adapt/limits.h"
#include "base/hash.h"
#include "base/text.h"
#include "case/keys.h"
#include "case/placement.h"
#include "mesh/body/mend.h"
#include "mesh/body/read.h"

#include <string.h>

// Of the body's diagonal. An area changes by some four times as much.
static const double greatest_move = 0.005;

// A mesh within this factor of the cells that were asked for will do.
static const double near_enough = 1.15;
enum { SIZING_TRIES = 4 };

// A solid that has no entry of its own is part of `body`.
static void name_parts(const Case *c, Body *body) {
    const Entry *section = entry_find(c->document, "boundaries");
    for (Part *part = body->parts.items; part < body->parts.items + body->parts.count; part++) {
        bool is_taken = !*part->name || strcmp(part->name, OUTER_NAME) == 0 ||
                        strcmp(part->name, MIRROR_NAME) == 0 || strcmp(part->name, AXIS_NAME) == 0;
        if (is_taken || (!entry_find(section, part->name) &&
                         (entry_find(section, "body") || body->parts.count == 1)))
            snprintf(part->name, sizeof part->name, "body");
    }
}

static bool check_space(const Case *c, Error *error) {
    const BodySource *source = &c->body;
    if (source->surface.dimension == 3 && c->axisymmetric)
        return refuse_entry(case_entry(c, "mesh", "axisymmetric"), error,
                            "%s is a 3D surface; give its outline in the x-y plane, or remove this",
                            source->path);
    return source->surface.dimension == 3 || source->mirror == MIRROR_NONE ||
           source->mirror == MIRROR_Y ||
           refuse_entry(case_entry(c, "mesh", "mirror"), error,
                        "%s is an outline, which can only be mirrored in y", source->path);
}

static bool read_surface(Case *c, Mending *mending, Error *error) {
    BodySource *source = &c->body;
    Body *body = &source->surface;
    if (!body_read(source->path, body, error) || !check_space(c, error))
        return false;
    uint64_t hash = 2 * ((uint64_t)source->mirror + 1) + c->axisymmetric;
    double metres = choose_scale(c, body->unit > 0 ? body->unit : 1, true);
    for (size_t i = 0; i < body->points.count; i++)
        body->points.items[i] = scale(metres, body->points.items[i]);
    hash = hash_bytes(hash, body->points.items, body->points.count * sizeof(Vec3));
    for (size_t f = 0; f < body->facets.count; f++)
        hash = hash_bytes(hash, body->facets.items[f].corners,
                          (size_t)body->dimension * sizeof(uint32_t));
    c->course.source = (int64_t)hash ^ gas_fingerprint(&c->solver);
    name_parts(c, body);
    return (body->dimension == 2 ? outline_mend : surface_mend)(source->path, source->mirror, body,
                                                                mending, error);
}

static void report_mending(Case *c, Team team, const Mending *mending, double size) {
    if (mending->done && team.rank == 0 && mending->moved == 0)
        printf("note: %s was mended: %s\n", c->body.path, mending->done);
    else if (mending->done && team.rank == 0)
        printf("note: %s was mended: %s; that moved it by up to %.2g m\n", c->body.path,
               mending->done, mending->moved);
    if (mending->moved > greatest_move * size)
        warnings_add(
            &c->warnings, "surface_moved",
            "Mending %s moved it by up to %.2g m, which is %.1f%% of its size. Look at "
            "walls.pvd to see that it is still your body, or close it in your CAD program.",
            c->body.path, mending->moved, 100 * mending->moved / size);
    if (mending->lopsided > greatest_move * size)
        warnings_add(&c->warnings, "body_not_symmetric",
                     "The two halves of %s about %c = 0 differ by up to %.2g m, and only one is "
                     "meshed. Move its plane of symmetry there, or mesh all of it.",
                     c->body.path, "xyz"[c->body.mirror], mending -> lopsided);
}

bool load_body(Case *c, Team team, Error *error) {
    Mending mending = {0};
    bool read = team_agree(team, team.rank != 0 || read_surface(c, &mending, error), error);
    c->body.mended = mending.done;
    if (!read)
        return false;
    double facts[] = {mending.moved, mending.lopsided, 0, c->body.surface.dimension, 0};
    if (team.rank == 0) {
        Flight flight = case_flight(c);
        Forecast forecast = flight_forecast(&flight);
        facts[2] = forecast.size;
        facts[4] = forecast.has_thin_shock;
    }
    MPI_Bcast(facts, LENGTH(facts), MPI_DOUBLE, 0, team.comm);
    MPI_Bcast(&c->course.source, 1, MPI_INT64_T, 0, team.comm);
    c->body.moved = mending.moved = facts[0];
    mending.lopsided = facts[1];
    c->body.surface.dimension = (int)facts[3];
    c->body.has_thin_shock = facts[4] != 0;
    report_mending(c, team, &mending, facts[2]);
    return true;
}

Flight case_flight(const Case *c) {
    return (Flight){c->body.path,    &c->body.surface,        c->body.mirror,
                    c->axisymmetric, perfect_gas(&c->solver), c->solver.freestream};
}

bool body_mesh(const Case *c, double fineness, const FlowMap *earlier, Mesh *mesh, Error *error) {
    Flight flight = case_flight(c);
    return metric_mesh(&(Metric){&flight, flight_forecast(&flight), fineness, earlier}, mesh,
                       error);
}

// A run that adapts must leave room for a finer mesh. One that does not gets what would have been
// its third in 2D, and its second in 3D.
bool first_body_mesh(const Case *c, Mesh *mesh, double *fineness, Error *error) {
    int dimension = c->body.surface.dimension;
    bool adapts = c->course.adapts;
    double wanted = c->course.budget / (adapts ? pow(refinement, dimension) : 1);
    *fineness = adapts || wanted > 0 ? 1 : pow(refinement, 4 - dimension);
    for (int attempt = 1;; attempt++) {
        if (!body_mesh(c, *fineness, NULL, mesh, error))
            return false;
        double excess = (double)mesh->total_cells / wanted;
        if (wanted == 0 || attempt == SIZING_TRIES ||
            (excess < near_enough && (adapts || excess > 1 / near_enough)) ||
            (excess > 1 && *fineness == least_fineness))
            return true;
        *fineness = greater(*fineness / pow(excess, 1.0 / dimension), least_fineness);
        mesh_release(mesh);
    }
}
