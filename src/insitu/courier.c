#include "insitu/courier.h"

#include "base/text.h"
#include "base/timer.h"

#include <unistd.h>

// Patience is cut to this once a script has failed, or the run has been told to stop.
static const double short_patience = 20;
enum { NAP_MICROSECONDS = 500 };

void courier_create(Courier *courier, Crew *crew, double patience, bool (*is_urgent)(void)) {
    *courier = (Courier){crew, patience, is_urgent, NEW(Parcel, PARCEL_SLOTS + 1),
                         .answered = NEW(int64_t, (size_t)crew->renderers)};
}

void courier_progress(Courier *courier) {
    for (int slot = 0; slot <= PARCEL_SLOTS && courier->slots; slot++)
        parcel_release_if_sent(&courier->slots[slot]);
}

static int64_t unanswered(const Courier *courier) {
    int64_t least = courier->sent;
    for (int r = 0; r < courier->crew->renderers; r++)
        least = courier->answered[r] < least ? courier->answered[r] : least;
    return courier->sent - least;
}

static bool take_report(Courier *courier) {
    MPI_Comm comm = courier->crew->all.comm;
    MPI_Status status;
    int arrived, size;
    MPI_Iprobe(MPI_ANY_SOURCE, TAG_REPORT, comm, &arrived, &status);
    if (!arrived) // a probe may only set the library looking
        MPI_Iprobe(MPI_ANY_SOURCE, TAG_REPORT, comm, &arrived, &status);
    if (!arrived)
        return false;
    MPI_Get_count(&status, MPI_CHAR, &size);
    char *text = NEW(char, (size_t)size + 1);
    MPI_Recv(text, size, MPI_CHAR, status.MPI_SOURCE, TAG_REPORT, comm, MPI_STATUS_IGNORE);
    courier->answered[status.MPI_SOURCE - crew_solvers(courier->crew)]++;
    courier->last_news = timer_now();
    if (size > 0 && !courier->trouble)
        courier->trouble = text_copy(text);
    free(text);
    return true;
}

// On rank 0. Returns whether at most `pending` are unanswered.
static bool await_reports(Courier *courier, int pending, bool wait, bool past_trouble) {
    for (;; usleep(NAP_MICROSECONDS)) {
        courier_progress(courier);
        while (take_report(courier)) {
        }
        bool hurried = courier->trouble || courier->is_urgent();
        double silence = timer_now() - courier->last_news;
        bool overdue =
            unanswered(courier) > 0 &&
            silence > (hurried ? lesser(short_patience, courier->patience) : courier->patience);
        if (overdue && !courier->trouble)
            courier->trouble = text_format("augkwp: the render ranks have not answered for %.0f s; "
                                           "mend the script, or raise insitu.patience",
                                           silence);
        if (unanswered(courier) <= pending)
            return true;
        // A run that must stop goes on to its checkpoint at once.
        if (!wait || overdue || (!past_trouble && (courier->trouble || (pending > 0 && hurried))))
            return false;
    }
}

static int tell_all(const Courier *courier, int answer, bool after_wait) {
    if (after_wait)
        team_wait_idly(courier->crew->team);
    MPI_Bcast(&answer, 1, MPI_INT, 0, courier->crew->team.comm);
    return answer;
}

CourierState courier_look(Courier *courier, int pending, bool wait) {
    bool ready = courier->crew->team.rank == 0 && await_reports(courier, pending, wait, false);
    int state = courier->trouble ? COURIER_FAILED : ready ? COURIER_READY : COURIER_BUSY;
    return (CourierState)tell_all(courier, state, wait);
}

Parcel *courier_next(Courier *courier) {
    Parcel *parcel = &courier->slots[courier->sent % PARCEL_SLOTS];
    while (!parcel_release_if_sent(parcel)) { // it has been answered, so this is soon
    }
    return parcel;
}

static void post(Courier *courier, Parcel *parcel) {
    if (unanswered(courier) == 0)
        courier->last_news = timer_now();
    parcel_send(parcel, courier->crew);
    courier->sent++;
}

void courier_post(Courier *courier) {
    post(courier, &courier->slots[courier->sent % PARCEL_SLOTS]);
}

bool courier_dismiss(Courier *courier) {
    Crew *crew = courier->crew;
    crew->dismissed = true;
    courier->slots[PARCEL_SLOTS].label.kind = PARCEL_END; // the others may never come free
    post(courier, &courier->slots[PARCEL_SLOTS]);
    crew->lost =
        !tell_all(courier, crew->team.rank == 0 && await_reports(courier, 0, true, true), true);
    if (crew->lost) // MPI may still read the parcels
        return false;
    for (int slot = 0; slot <= PARCEL_SLOTS; slot++)
        while (!parcel_release_if_sent(&courier->slots[slot])) {
        }
    free(courier->slots);
    free(courier->answered);
    free(courier->trouble);
    *courier = (Courier){0};
    return true;
}
