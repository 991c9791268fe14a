#include "output/vtk.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/text.h"

#include <inttypes.h>
#include <string.h>
#include <zlib.h>

enum { BLOCK_BYTES = 1 << 20 };

typedef ARRAY(unsigned char) Bytes;

static const char *const type_names[] = {
    [VALUE_FLOAT64] = "Float64", [VALUE_INT64] = "Int64", [VALUE_UINT8] = "UInt8"};

static void open_file_element(FILE *stream, const char *type) {
    fprintf(stream,
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"%s\" version=\"1.0\" byte_order=\"%s\" "
            "header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n",
            type, __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "LittleEndian" : "BigEndian");
}

// VTK's layout: the count of blocks, their size, the last one's size, each compressed size, the
// blocks.
static void append_compressed(Bytes *appended, const void *values, size_t size) {
    size_t blocks = (size + BLOCK_BYTES - 1) / BLOCK_BYTES, start = appended->count;
    uint64_t *header = NEW(uint64_t, 3 + blocks);
    header[0] = blocks;
    header[1] = BLOCK_BYTES;
    header[2] = size % BLOCK_BYTES;
    appended->count += (3 + blocks) * sizeof *header;
    RESERVE(*appended, appended->count);
    for (size_t b = 0; b < blocks; b++) {
        size_t rest = size - b * BLOCK_BYTES, length = rest < BLOCK_BYTES ? rest : BLOCK_BYTES;
        uLongf packed = compressBound(length);
        RESERVE(*appended, appended->count + packed);
        compress2(appended->items + appended->count, &packed,
                  (const Bytef *)values + b * BLOCK_BYTES, length, Z_BEST_SPEED);
        appended->count += header[3 + b] = packed;
    }
    memcpy(appended->items + start, header, (3 + blocks) * sizeof *header);
    free(header);
}

// Declares an array in a PVTU if `appended` is null, and otherwise stores it in a piece.
static void put_array(FILE *stream, Bytes *appended, const DataArray *array, size_t size) {
    fprintf(stream, "<%sDataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\"",
            appended ? "" : "P", type_names[array->type], array->name, array->components);
    if (appended) {
        fprintf(stream, " format=\"appended\" offset=\"%zu\"", appended->count);
        append_compressed(appended, array->values, size);
    }
    fputs("/>\n", stream);
}

static void put_points_and_fields(FILE *stream, Bytes *appended, const Dataset *dataset) {
    const char *prefix = appended ? "" : "P";
    for (int on_points = 1; on_points >= 0; on_points--) {
        const char *section = on_points ? "PointData" : "CellData";
        fprintf(stream, "<%s%s>\n", prefix, section);
        for (const DataArray *array = dataset->arrays;
             array < dataset->arrays + dataset->array_count; array++)
            if (array->on_points == on_points)
                put_array(stream, appended, array, data_array_bytes(dataset, array));
        fprintf(stream, "</%s%s>\n", prefix, section);
    }
    fprintf(stream, "<%sPoints>\n", prefix);
    put_array(stream, appended, &(DataArray){"Points", VALUE_FLOAT64, 3, true, dataset->points},
              3 * dataset->point_count * sizeof(double));
    fprintf(stream, "</%sPoints>\n", prefix);
}

bool vtk_write_piece(char *path, const Dataset *dataset, Error *error) {
    Draft draft;
    if (!draft_open(&draft, path, error))
        return false;
    FILE *stream = draft.stream;
    Bytes appended = {0};
    size_t cells = dataset->cell_count;
    open_file_element(stream, "UnstructuredGrid");
    fprintf(stream, "<UnstructuredGrid>\n<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n",
            dataset->point_count, cells);
    put_points_and_fields(stream, &appended, dataset);
    fputs("<Cells>\n", stream);
    put_array(stream, &appended,
              &(DataArray){"connectivity", VALUE_INT64, 1, false, dataset->connectivity},
              (size_t)dataset->offsets[cells] * sizeof(int64_t));
    put_array(stream, &appended,
              &(DataArray){"offsets", VALUE_INT64, 1, false, dataset->offsets + 1},
              cells * sizeof(int64_t));
    put_array(stream, &appended, &(DataArray){"types", VALUE_UINT8, 1, false, dataset->types},
              cells);
    fputs("</Cells>\n</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_", stream);
    fwrite(appended.items, 1, appended.count, stream);
    fputs("\n</AppendedData>\n</VTKFile>\n", stream);
    free(appended.items);
    return draft_commit(&draft, error);
}

static bool write_index(const char *folder, const char *name, int pieces, const Dataset *dataset,
                        Error *error) {
    Draft draft;
    if (!draft_open(&draft, text_format("%s/%s.pvtu", folder, name), error))
        return false;
    bool has_ghosts = strcmp(dataset->arrays[dataset->array_count - 1].name, "vtkGhostType") == 0;
    open_file_element(draft.stream, "PUnstructuredGrid");
    fprintf(draft.stream, "<PUnstructuredGrid GhostLevel=\"%d\">\n", has_ghosts);
    put_points_and_fields(draft.stream, NULL, dataset);
    for (int piece = 0; piece < pieces; piece++)
        fprintf(draft.stream, "<Piece Source=\"%s/%d.vtu\"/>\n", name, piece);
    fputs("</PUnstructuredGrid>\n</VTKFile>\n", draft.stream);
    return draft_commit(&draft, error);
}

bool vtk_write(Team team, const char *folder, const char *name, const Dataset *dataset,
               Error *error) {
    char *pieces = text_format("%s/%s", folder, name);
    bool written =
        team_agree(team, team.rank != 0 || folder_create(pieces, error), error) &&
        team_agree(team,
                   vtk_write_piece(text_format("%s/%d.vtu", pieces, team.rank), dataset, error),
                   error) &&
        team_agree(team, team.rank != 0 || write_index(folder, name, team.size, dataset, error),
                   error);
    free(pieces);
    return written;
}

char *vtk_step_name(const char *series, int64_t step) {
    return text_format("%s_%08" PRId64, series, step);
}

bool vtk_write_series(const char *folder, const char *series, const Moment *moments, size_t count,
                      Error *error) {
    Draft draft;
    if (!draft_open(&draft, text_format("%s/%s.pvd", folder, series), error))
        return false;
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n",
          draft.stream);
    for (size_t i = 0; i < count; i++) {
        char *name = vtk_step_name(series, moments[i].step);
        fprintf(draft.stream, "<DataSet timestep=\"%.17g\" file=\"%s/%s.pvtu\"/>\n",
                moments[i].time, series, name);
        free(name);
    }
    fputs("</Collection>\n</VTKFile>\n", draft.stream);
    return draft_commit(&draft, error);
}
