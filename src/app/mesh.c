// The command `mesh`.
#include "app/commands.h"
#include "app/launch.h"
#include "base/text.h"
#include "case/setup.h"
#include "parallel/mesh_file.h"
#include "parallel/partition.h"

#include <string.h>

static bool read_parameter(const char *setting, MeshParameter *parameter, Error *error) {
    size_t length = strcspn(setting, "=");
    parameter->name = text_format("%.*s", (int)length, setting);
    return (setting[length] && text_to_number(setting + length + 1, &parameter->value)) ||
           refuse(error,
                  "--set %s: give a parameter of the .geo file and a number, as in --set around=80",
                  setting);
}

static void print_mesh(const Mesh *mesh, const char *path) {
    printf("%s: %lld cells in %dD, with the boundaries", path, (long long)mesh->total_cells,
           mesh->dimension);
    for (size_t g = 0; g < mesh->groups.count; g++)
        printf("%s '%s' (%d)", g > 0 ? "," : "", mesh->groups.items[g].name,
               mesh->groups.items[g].number);
    putchar('\n');
}

static bool import_mesh(const Arguments *arguments, Team team, Mesh *mesh, Error *error) {
    size_t count = arguments->settings.count;
    MeshParameter *parameters = NEW(MeshParameter, count);
    MeshSource source = {arguments->input, parameters, count};
    bool done = true;
    for (size_t i = 0; i < count && done; i++)
        done = read_parameter(arguments->settings.items[i], &parameters[i], error);
    size_t stray = done && count > 0 ? mesh_stray_parameter(&source) : count;
    if (stray < count)
        done = refuse(
            error,
            "%s has no parameter '%s'; only the DefineConstant lines of a .geo file give any",
            source.path, parameters[stray].name);
    done = done && load_mesh(&source, team, mesh, error);
    for (size_t i = 0; i < count; i++)
        free((void *)parameters[i].name);
    free(parameters);
    return done;
}

// The one that a run without adaptation would make.
static bool mesh_body(const Arguments *arguments, Team team, Mesh *mesh, Error *error) {
    Case c = {0};
    NewMesh made = {0};
    bool done = team_agree(team, launch_load(arguments, &c, error), error) &&
                (c.body.path || refuse_entry(mesh_entry(&c), error,
                                             "the case has no `body` to mesh; to import this file, "
                                             "give it to `augkwp mesh` itself"));
    c.course.adapts = false;
    done = done && team_agree(team, first_mesh(&c, team, &made, error), error);
    if (done)
        partition_scatter(team, &made.mesh);
    if (done && team.rank == 0)
        warnings_print(&c.warnings);
    *mesh = made.mesh;
    made.mesh = (Mesh){0};
    new_mesh_release(&made);
    case_release(&c);
    return done;
}

bool command_mesh(const Arguments *arguments, Team team, Error *error) {
    bool is_case =
        text_ends_with(arguments->input, ".yaml") || text_ends_with(arguments->input, ".yml");
    Mesh mesh = {0};
    bool done = (is_case ? mesh_body : import_mesh)(arguments, team, &mesh, error) &&
                mesh_file_write(team, &mesh, arguments->output, error);
    if (done && team.rank == 0)
        print_mesh(&mesh, arguments->output);
    mesh_release(&mesh);
    return done;
}
