// The solver ranks' side of the way to the render ranks. It holds at most two parcels: one being
// drawn, and one that waits. All functions are collective over the solver ranks.
#pragma once

#include "insitu/parcel.h"

enum { PARCEL_SLOTS = 2 };

typedef struct {
    Crew *crew;
    double patience;         // s
    bool (*is_urgent)(void); // whether the run has been told to stop
    Parcel *slots;
    int64_t sent;
    // On rank 0:
    int64_t *answered; // by each render rank
    double last_news;  // the time of the last answer, or of the parcel after it
    char *trouble;     // the first
} Courier;

void courier_create(Courier *courier, Crew *crew, double patience, bool (*is_urgent)(void));

// Tells the render ranks to end, and waits for them. Returns false, and
// marks the crew as lost, if they do not.
bool courier_dismiss(Courier *courier);

typedef enum { COURIER_READY, COURIER_BUSY, COURIER_FAILED } CourierState;

// Whether at most `pending` parcels are unanswered, after waiting for that if asked. It has failed
// once a script has, or patience has run out.
CourierState courier_look(Courier *courier, int pending, bool wait);

// The next parcel, once there is room for it. Fill it, and then post it.
Parcel *courier_next(Courier *courier);
void courier_post(Courier *courier);

// Keeps the parcels moving. Local.
void courier_progress(Courier *courier);
