#include "insitu/parcel.h"

#include <string.h>
#include <unistd.h>

enum { NAP_MICROSECONDS = 1000 };

// A stretch of a dataset's memory. All but single bytes go as words, so that an int counts them.
typedef struct {
    void *start;
    size_t count;
    MPI_Datatype type;
} Stretch;

typedef struct {
    size_t points, cells, corners;
} Extent;

enum { MOST_STRETCHES = 4 + MAX_DATA_ARRAYS };

// Those of the piece of `size` that begins at `at`. A first offset is always 0, and is left out.
static int list_stretches(const Dataset *d, Extent at, Extent size, Stretch *list) {
    list[0] = (Stretch){d->points + 3 * at.points, 3 * size.points, MPI_INT64_T};
    list[1] = (Stretch){d->offsets + 1 + at.cells, size.cells, MPI_INT64_T};
    list[2] = (Stretch){d->connectivity + at.corners, size.corners, MPI_INT64_T};
    list[3] = (Stretch){d->types + at.cells, size.cells, MPI_UINT8_T};
    for (int a = 0; a < d->array_count; a++) {
        const DataArray *array = &d->arrays[a];
        bool bytes = array->type == VALUE_UINT8;
        size_t width = (size_t)array->components, first = array->on_points ? at.points : at.cells;
        list[4 + a] = (Stretch){(char *)array->values + first * width * (bytes ? 1 : 8),
                                (array->on_points ? size.points : size.cells) * width,
                                bytes ? MPI_UINT8_T : MPI_INT64_T};
    }
    return 4 + d->array_count;
}

static Extent extent_of(const ChannelLabel *label) {
    return (Extent){label->points, label->cells, label->corners};
}

static Extent extent_add(Extent a, Extent b) {
    return (Extent){a.points + b.points, a.cells + b.cells, a.corners + b.corners};
}

static void describe(const Channel *channel, ChannelLabel *label) {
    const Dataset *d = &channel->dataset;
    *label = (ChannelLabel){.points = d->point_count,
                            .cells = d->cell_count,
                            .corners = (size_t)d->offsets[d->cell_count],
                            .array_count = d->array_count};
    snprintf(label->name, NAME_LENGTH, "%s", channel->name);
    for (int a = 0; a < d->array_count; a++)
        label->arrays[a] = d->arrays[a];
}

static void post(Parcel *parcel, const Crew *crew, Stretch stretch) {
    PUSH(parcel->requests, MPI_REQUEST_NULL);
    MPI_Isend(stretch.start, (int)stretch.count, stretch.type,
              crew_renderer_of(crew, crew->all.rank), TAG_PARCEL, crew->all.comm,
              &parcel->requests.items[parcel->requests.count - 1]);
}

void parcel_send(Parcel *parcel, const Crew *crew) {
    Label *label = &parcel->label;
    label->scene_size = parcel->scene ? strlen(parcel->scene) : 0;
    for (int i = 0; i < CHANNEL_COUNT && label->has_channels; i++)
        describe(&parcel->channels[i], &label->channels[i]);
    post(parcel, crew, (Stretch){label, sizeof *label, MPI_BYTE});
    post(parcel, crew, (Stretch){parcel->scene, label->scene_size, MPI_BYTE});
    for (int i = 0; i < CHANNEL_COUNT && label->has_channels; i++) {
        Stretch list[MOST_STRETCHES];
        int count = list_stretches(&parcel->channels[i].dataset, (Extent){0},
                                   extent_of(&label->channels[i]), list);
        for (int k = 0; k < count; k++)
            post(parcel, crew, list[k]);
    }
}

bool parcel_release_if_sent(Parcel *parcel) {
    int sent = parcel->requests.count == 0;
    if (sent)
        return true;
    MPI_Testall((int)parcel->requests.count, parcel->requests.items, &sent, MPI_STATUSES_IGNORE);
    if (!sent)
        return false;
    channels_release(parcel->channels);
    free(parcel->requests.items);
    free(parcel->scene);
    *parcel = (Parcel){0};
    return true;
}

static void take(const Crew *crew, int source, Stretch stretch) {
    MPI_Recv(stretch.start, (int)stretch.count, stretch.type, source, TAG_PARCEL, crew->all.comm,
             MPI_STATUS_IGNORE);
}

// Pieces keep their own points and ghosts, as they would on ranks of their own.
static void join_pieces(const Crew *crew, int first, const Label *labels, int count, int index,
                        const ChannelLabel *names, Channel *channel) {
    Extent whole = {0}, at = {0};
    for (int s = 0; s < count; s++)
        whole = extent_add(whole, extent_of(&labels[s].channels[index]));
    Dataset *d = &channel->dataset;
    channel->name = names->name;
    dataset_create(d, whole.points, whole.cells, whole.corners);
    for (const DataArray *a = names->arrays; a < names->arrays + names->array_count; a++)
        dataset_add(d, a->name, a->type, a->components, a->on_points);
    for (int s = 0; s < count; s++) {
        Extent size = extent_of(&labels[s].channels[index]);
        Stretch list[MOST_STRETCHES];
        for (int k = 0, stretches = list_stretches(d, at, size, list); k < stretches; k++)
            take(crew, first + s, list[k]);
        for (size_t i = 0; i < size.cells; i++)
            d->offsets[1 + at.cells + i] += (int64_t)at.corners;
        for (size_t i = 0; i < size.corners; i++)
            d->connectivity[at.corners + i] += (int64_t)at.points;
        at = extent_add(at, size);
    }
}

void parcel_receive(Parcel *parcel, const Crew *crew) {
    int first = 0, count = 0;
    for (int solver = 0; solver < crew_solvers(crew); solver++) {
        first += crew_renderer_of(crew, solver) < crew->all.rank;
        count += crew_renderer_of(crew, solver) == crew->all.rank;
    }
    Label *labels = NEW(Label, (size_t)count);
    *parcel = (Parcel){0};
    for (int s = 0; s < count; s++) {
        for (int arrived = 0; !arrived; usleep(arrived ? 0 : NAP_MICROSECONDS))
            MPI_Iprobe(first + s, TAG_PARCEL, crew->all.comm, &arrived, MPI_STATUS_IGNORE);
        take(crew, first + s, (Stretch){&labels[s], sizeof *labels, MPI_BYTE});
        free(parcel->scene);
        parcel->scene = NEW(char, labels[s].scene_size + 1);
        take(crew, first + s, (Stretch){parcel->scene, labels[s].scene_size, MPI_BYTE});
        parcel->label = labels[s];
    }
    for (int i = 0; i < CHANNEL_COUNT && parcel->label.has_channels; i++)
        join_pieces(crew, first, labels, count, i, &parcel->label.channels[i],
                    &parcel->channels[i]);
    free(labels);
}
