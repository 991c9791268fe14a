// ParaView and the scripts, on the ranks that render. All functions are collective over those.
#pragma once

#include "case/case.h"
#include "insitu/backend.h"

// Which scripts run.
typedef enum { CALL_NONE, CALL_ALL, CALL_LIVE, CALL_STILLS } CallKind;

typedef struct {
    CallKind kind;
    int64_t step;
    double time;
} Call;

typedef struct {
    const Backend *backend; // null unless it has started
    void *session;
    const InsituOptions *options;
    Channel channels[CHANNEL_COUNT]; // ParaView uses them in place
    bool has_display, crashed;
} Studio;

// Stop the studio whether or not this succeeds. `scene` is the scripts' argument.
bool studio_start(Studio *studio, const Case *c, Team team, const char *scene, Error *error);
void studio_stop(Studio *studio);

// False if no script would do anything on this rank.
bool studio_is_due(const Studio *studio, Call call);

// Takes over `channels`; null keeps the last. Returns what went wrong on this rank, or null.
const char *studio_call(Studio *studio, Call call, Channel *channels);

bool script_is_called(const Script *script, CallKind kind);
void channels_release(Channel channels[CHANNEL_COUNT]);
