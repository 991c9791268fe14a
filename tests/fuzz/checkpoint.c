// Random bytes would never pass a checkpoint's seal. So the input is a list of changes to the
// datasets of a good checkpoint or imported mesh, which is then sealed again.
#include "output/checkpoint.h"
#include "base/files.h"
#include "base/text.h"
#include "case/earlier_run.h"
#include "case/setup.h"
#include "case/stored_mesh.h"
#include "input.h"
#include "parallel/mesh_file.h"
#include "parallel/seal.h"

#include <hdf5.h>
#include <string.h>

enum { RESHAPE = 0xf000, MOST_CHANGES = 16 };
static const char changed[] = "changed.h5";

typedef struct {
    uint16_t dataset, element; // an element from RESHAPE up changes the dataset's extent
    uint8_t value[8];
} Change;

typedef ARRAY(char *) Names;

static herr_t note_dataset(hid_t file, const char *name, const H5L_info_t *link, void *names) {
    (void)link;
    hid_t object = H5Oopen(file, name, H5P_DEFAULT);
    if (H5Iget_type(object) == H5I_DATASET)
        PUSH(*(Names *)names, text_copy(name));
    return H5Oclose(object);
}

static void apply_change(hid_t file, const char *name, Change change) {
    hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT), type = H5Dget_type(dataset);
    size_t size = H5Dget_storage_size(dataset), width = H5Tget_size(type);
    if (change.element >= RESHAPE) {
        hsize_t extent[] = {(hsize_t)change.value[0] << change.value[1] % 40, change.value[2], 1};
        hid_t space = H5Screate_simple(change.value[3] % 4, extent, NULL);
        H5Ldelete(file, name, H5P_DEFAULT);
        H5Dclose(H5Dcreate2(file, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
        H5Sclose(space);
    } else if (size > 0) {
        char *values = NEW(char, size);
        H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values);
        memcpy(values + change.element * width % size, change.value, width);
        H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values);
        free(values);
    }
    H5Tclose(type);
    H5Dclose(dataset);
}

static void forge(Team team, const char *original, const uint8_t *bytes, size_t size) {
    size_t length;
    char *contents = file_read(original, 1 << 20, &length);
    write_input(changed, contents, length);
    free(contents);
    hid_t file = H5Fopen(changed, H5F_ACC_RDWR, H5P_DEFAULT);
    Names names = {0};
    H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, note_dataset, &names);
    require(names.count > 0);
    for (size_t i = 0; i < size / sizeof(Change) && i < MOST_CHANGES; i++) {
        Change change;
        memcpy(&change, bytes + i * sizeof change, sizeof change);
        apply_change(file, names.items[change.dataset % names.count], change);
    }
    for (size_t i = 0; i < names.count; i++)
        free(names.items[i]);
    free(names.items);
    Error error;
    require(H5Fclose(file) >= 0 && seal_apply(team, changed, &error));
}

static bool read_as_mesh(Team team, Error *error) {
    Mesh mesh = {0};
    bool read = mesh_file_read(team, changed, &mesh, error);
    mesh_release(&mesh);
    return read;
}

// Without its case, whose set-up would run Gmsh for each input.
static bool read_as_stored_mesh(Team team, const char *original, Error *error) {
    int64_t source = 0;
    hid_t file = H5Fopen(original, H5F_ACC_RDONLY, H5P_DEFAULT),
          dataset = H5Dopen2(file, "course/source", H5P_DEFAULT);
    require(H5Dread(dataset, H5T_NATIVE_INT64, H5S_ALL, H5S_ALL, H5P_DEFAULT, &source) >= 0);
    H5Dclose(dataset);
    H5Fclose(file);
    StoredMesh stored;
    bool read = stored_mesh_read(team, changed, source, &stored, error);
    stored_mesh_release(&stored);
    return read;
}

static bool read_as_checkpoint(Team team, bool restart, Error *error) {
    Case c;
    Solver solver;
    Probes probes;
    require(case_load(&(CaseSource){"case.yaml", .script_folder = "."}, &c, error) &&
            case_setup(&c, team, &solver, error) && probes_create(&probes, &c, &solver, error));
    Origin origin = {0};
    SteeringCommand steered = command_blank(0);
    Primitive *initial = NEW(Primitive, (size_t)solver.domain.grid.owned);
    bool read =
        restart ? checkpoint_read(&solver, (Annex){&steered, &probes, &c}, changed, &origin, error)
                : earlier_run_read(changed, &solver, initial, NULL, &c.warnings, error);
    origin_release(&origin);
    free(initial);
    probes_release(&probes);
    solver_release(&solver);
    case_release(&c);
    return read;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    int started;
    MPI_Initialized(&started);
    if (!started) {
        MPI_Init(NULL, NULL);
        H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    }
    if (size == 0)
        return 0;
    Team team = team_of(MPI_COMM_WORLD);
    int reader = bytes[0] % 4;
    const char *checkpoint = reader == 3        ? "format3.h5"
                             : bytes[0] / 4 % 2 ? "format2.h5"
                                                : "checkpoint.h5";
    forge(team, reader == 0 ? "box.h5" : checkpoint, bytes + 1, size - 1);
    Error error = {0};
    bool read = reader == 0   ? read_as_mesh(team, &error)
                : reader == 3 ? read_as_stored_mesh(team, checkpoint, &error)
                              : read_as_checkpoint(team, reader == 1, &error);
    require_verdict(read, &error);
    require(read || size > sizeof(Change)); // an unchanged file must open
    return 0;
}
