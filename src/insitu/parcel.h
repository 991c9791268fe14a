// What one solver rank sends its render rank: a label, then the arrays as they lie in memory.
#pragma once

#include "insitu/crew.h"
#include "insitu/studio.h"

enum { TAG_PARCEL, TAG_REPORT, NAME_LENGTH = 32 };

typedef enum { PARCEL_SCENE, PARCEL_CALL, PARCEL_END } ParcelKind;

typedef struct {
    char name[NAME_LENGTH];
    size_t points, cells, corners;
    int array_count;
    DataArray arrays[MAX_DATA_ARRAYS]; // without their pointers
} ChannelLabel;

typedef struct {
    ParcelKind kind;
    Call call;
    size_t scene_size;
    bool has_channels;
    ChannelLabel channels[CHANNEL_COUNT];
} Label;

typedef struct {
    Label label;
    char *scene;
    Channel channels[CHANNEL_COUNT];
    ARRAY(MPI_Request) requests;
} Parcel;

// Begins to send a parcel whose label has its kind, call and `has_channels`. It must not move until
// it is released.
void parcel_send(Parcel *parcel, const Crew *crew);

// Moves the transfer on, and releases the parcel if it has gone. Returns whether it has.
bool parcel_release_if_sent(Parcel *parcel);

// Waits idly for the parcels of this rank's solvers, and joins their pieces. The scene and the
// channels belong to the caller; their names stay in the parcel.
void parcel_receive(Parcel *parcel, const Crew *crew);
