#include "insitu/render_rank.h"

#include "insitu/parcel.h"

#include <string.h>

static const char *draw(Studio *studio, Team team, Parcel *parcel) {
    Call call = parcel->label.call;
    if (team_sum(team, studio_is_due(studio, call)) == 0)
        call.kind = CALL_NONE; // the channels are kept all the same, for a pause at this step
    return studio_call(studio, call, parcel->label.has_channels ? parcel->channels : NULL);
}

void render_rank_serve(const Crew *crew, const Case *c) {
    Studio studio = {0};
    Parcel *parcel = NEW(Parcel, 1);
    bool failed = false;
    do {
        parcel_receive(parcel, crew);
        Error error;
        const char *trouble = NULL;
        if (parcel->label.kind == PARCEL_SCENE)
            trouble =
                studio_start(&studio, c, crew->team, parcel->scene, &error) ? NULL : error.message;
        else if (parcel->label.kind == PARCEL_END)
            studio_stop(&studio);
        else if (failed)
            channels_release(parcel->channels);
        else
            trouble = draw(&studio, crew->team, parcel);
        free(parcel->scene);
        failed |= trouble != NULL;
        MPI_Send(trouble, trouble ? (int)strlen(trouble) + 1 : 0, MPI_CHAR, 0, TAG_REPORT,
                 crew->all.comm);
    } while (parcel->label.kind != PARCEL_END);
    free(parcel);
}
