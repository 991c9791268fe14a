#include "output/vtk.h"

#include "base/base64.h"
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

// VTK's layout: the count of blocks, their size, the last one's size and each compressed size;
// then the blocks.
static void put_compressed(FILE *stream, const void *values, size_t size) {
    size_t blocks = (size + BLOCK_BYTES - 1) / BLOCK_BYTES;
    uint64_t *header = NEW(uint64_t, 3 + blocks);
    header[0] = blocks;
    header[1] = BLOCK_BYTES;
    header[2] = size % BLOCK_BYTES;
    Bytes packed = {0};
    for (size_t b = 0; b < blocks; b++) {
        size_t rest = size - b * BLOCK_BYTES, length = rest < BLOCK_BYTES ? rest : BLOCK_BYTES;
        uLongf room = compressBound(length);
        RESERVE(packed, packed.count + room);
        compress2(packed.items + packed.count, &room, (const Bytef *)values + b * BLOCK_BYTES,
                  length, Z_BEST_SPEED);
        packed.count += header[3 + b] = room;
    }
    base64_write(stream, header, (3 + blocks) * sizeof *header);
    base64_write(stream, packed.items, packed.count);
    free(packed.items);
    free(header);
}

// A PVTU only declares the array. A piece holds it inline, although appended data would be a
// quarter smaller: ParaView 5.11 cannot read those with a libexpat that has CVE-2023-52425 fixed.
static void put_array(FILE *stream, bool in_piece, const DataArray *array, size_t size) {
    fprintf(stream, "<%sDataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\"",
            in_piece ? "" : "P", type_names[array->type], array->name, array->components);
    if (in_piece) {
        fputs(" format=\"binary\">\n", stream);
        put_compressed(stream, array->values, size);
    }
    fputs(in_piece ? "\n</DataArray>\n" : "/>\n", stream);
}

static void put_points_and_fields(FILE *stream, bool in_piece, const Dataset *dataset) {
    const char *prefix = in_piece ? "" : "P";
    for (int on_points = 1; on_points >= 0; on_points--) {
        const char *section = on_points ? "PointData" : "CellData";
        fprintf(stream, "<%s%s>\n", prefix, section);
        for (const DataArray *array = dataset->arrays;
             array < dataset->arrays + dataset->array_count; array++)
            if (array->on_points == on_points)
                put_array(stream, in_piece, array, data_array_bytes(dataset, array));
        fprintf(stream, "</%s%s>\n", prefix, section);
    }
    fprintf(stream, "<%sPoints>\n", prefix);
    put_array(stream, in_piece, &(DataArray){"Points", VALUE_FLOAT64, 3, true, dataset->points},
              3 * dataset->point_count * sizeof(double));
    fprintf(stream, "</%sPoints>\n", prefix);
}

bool vtk_write_piece(char *path, const Dataset *dataset, Error *error) {
    Draft draft;
    if (!draft_open(&draft, path, error))
        return false;
    FILE *stream = draft.stream;
    size_t cells = dataset->cell_count;
    open_file_element(stream, "UnstructuredGrid");
    fprintf(stream, "<UnstructuredGrid>\n<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n",
            dataset->point_count, cells);
    put_points_and_fields(stream, true, dataset);
    fputs("<Cells>\n", stream);
    put_array(stream, true,
              &(DataArray){"connectivity", VALUE_INT64, 1, false, dataset->connectivity},
              (size_t)dataset->offsets[cells] * sizeof(int64_t));
    put_array(stream, true, &(DataArray){"offsets", VALUE_INT64, 1, false, dataset->offsets + 1},
              cells * sizeof(int64_t));
    put_array(stream, true, &(DataArray){"types", VALUE_UINT8, 1, false, dataset->types}, cells);
    fputs("</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", stream);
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
    put_points_and_fields(draft.stream, false, dataset);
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
