// Mends and remeshes a surface by running augkwp_surface, whose sources are in surface/.
#include "base/files.h"
#include "base/process.h"
#include "base/text.h"
#include "mesh/body/exchange.h"
#include "mesh/body/mend.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

static bool run_program(const char *name, const char *verb, const char *path, Error *error) {
    char *program = shipped_module("augkwp_surface"), *output;
    int status = process_run((const char *[]){program, path, NULL}, &output);
    output[strcspn(output, "\n")] = '\0';
    if (status == PROCESS_NOT_FOUND)
        error_record(error, STATUS_BAD_INPUT,
                     "%s: a 3D body needs the program %s, which is built only where CGAL is found; "
                     "install that (apt install libcgal-dev) and build again",
                     name, program);
    else if (status == 128 + SIGXCPU)
        error_record(error, STATUS_BAD_INPUT,
                     "%s: it takes too long to %s this surface; unite its solids in the CAD "
                     "program, and export fewer triangles",
                     name, verb);
    else if (status != 0)
        error_record(error, STATUS_BAD_INPUT,
                     "%s: cannot %s this surface, since augkwp_surface ended with status %d%s%s; "
                     "export it as one closed solid",
                     name, verb, status, *output ? ": " : "", output);
    free(program);
    free(output);
    return status == 0;
}

static bool run_job(const char *name, SurfaceJob *job, const Body *body, Body *result,
                    Error *error) {
    *result = (Body){.dimension = 3};
    char *folder = scratch_create(error);
    if (!folder)
        return false;
    char *path = text_format("%s/surface", folder);
    bool done = (exchange_write(path, job, body) ||
                 fail(error, "%s: cannot write (%s); check the free space, or set TMPDIR", path,
                      strerror(errno))) &&
                run_program(name, job->task == TASK_MEND ? "mend" : "remesh", path, error) &&
                (exchange_read(path, job, result) ||
                 fail(error, "%s: cannot read (%s)", path, strerror(errno))) &&
                (!job->refused || refuse(error, "%s: %s", name, job->words));
    free(path);
    scratch_remove(folder);
    return done;
}

bool surface_mend(const char *name, MirrorAxis mirror, Body *body, Mending *mending, Error *error) {
    *mending = (Mending){0};
    SurfaceJob job = {.task = TASK_MEND, .mirror = mirror};
    Body mended;
    if (!run_job(name, &job, body, &mended, error)) {
        body_release(&mended);
        return false;
    }
    body_release(body);
    *body = mended;
    *mending = (Mending){*job.words ? text_copy(job.words) : NULL, job.moved, job.lopsided};
    return true;
}

bool surface_remesh(const char *name, const Body *body, MirrorAxis mirror, FacetSizes sizes,
                    Body *remeshed, Error *error) {
    SurfaceJob job = {.task = TASK_REMESH, .mirror = mirror, .sizes = sizes};
    return run_job(name, &job, body, remeshed, error);
}
