#include "app/progress.h"

#include "base/files.h"
#include "base/text.h"
#include "base/timer.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BAR_WIDTH = 16 };

static void output_of(long process, char target[PATH_MAX]) {
    char *link = text_format("/proc/%ld/fd/1", process);
    ssize_t length = readlink(link, target, PATH_MAX - 1);
    target[length > 0 ? length : 0] = '\0';
    free(link);
}

static long parent_of(long process) {
    char *path = text_format("/proc/%ld/status", process), *status = file_text(path);
    const char *line = status ? strstr(status, "PPid:") : NULL;
    long parent = line ? strtol(line + strlen("PPid:"), NULL, 10) : 0;
    free(status);
    free(path);
    return parent;
}

// Open MPI gives every rank a terminal of its own, so there it is the launcher's output that
// counts.
static bool writes_to_terminal(void) {
    if (!isatty(STDOUT_FILENO) || !getenv("OMPI_COMM_WORLD_SIZE"))
        return isatty(STDOUT_FILENO);
    char own[PATH_MAX], above[PATH_MAX];
    long process = getpid();
    output_of(process, own);
    do {
        process = parent_of(process);
        output_of(process, above);
    } while (process > 0 && strcmp(own, above) == 0);
    return strncmp(above, "/dev/pts/", 9) == 0 || strncmp(above, "/dev/tty", 8) == 0;
}

Progress progress_start(double fraction, int64_t step) {
    return (Progress){writes_to_terminal(), timer_now(), fraction, timer_now(), fraction, step};
}

// Until the limit on steps or time, or until the tolerance is met if that is sooner.
static void print_time_left(const Progress *progress, const ProgressReport *report, double now) {
    double fraction = report->fraction,
           to_limit =
               (now - progress->started) * (1 - fraction) / (fraction - progress->first_fraction),
           to_tolerance = (now - progress->shown_at) * report->steps_left /
                          (double)(report->step - progress->shown_step),
           seconds = fmin(to_limit, to_tolerance);
    if (!(seconds >= 0 && seconds < 1e9))
        return;
    long whole = lround(seconds);
    const char *kind = !report->awaited ? "" : isnan(to_tolerance) ? "at most " : "about ";
    printf("  %s%ld:%02ld:%02ld left", kind, whole / 3600, whole / 60 % 60, whole % 60);
}

void progress_show(Progress *progress, const ProgressReport *report, bool last) {
    double now = timer_now(), waited = now - progress->shown_at, fraction = report->fraction;
    bool due = progress->terminal ? waited > 0.2
                                  : waited > (report->awaited ? 20 : 60) ||
                                        (waited > 1 && fraction - progress->shown_fraction >= 0.05);
    if (!last && (!due || fraction >= 1))
        return;
    if (progress->terminal)
        putchar('\r');
    if (progress->terminal && isfinite(fraction) && !report->awaited) {
        int filled = (int)(BAR_WIDTH * fraction);
        printf("[%.*s%*s] ", filled, "################", BAR_WIDTH - filled, "");
    }
    if (isfinite(fraction))
        printf("%3.0f%%  ", floor(100 * fraction));
    printf("step %lld", (long long)report->step);
    if (!progress->terminal || !report->awaited || last) // a line that wraps cannot be redrawn
        printf("  %.0f particles", report->particles);
    if (!progress->terminal)
        printf("  residual %.2e  %s", report->residual, report->phase);
    if (!last && report->awaited)
        printf("  waits for %s", report->awaited);
    if (!last)
        print_time_left(progress, report, now);
    progress->shown_at = now;
    progress->shown_fraction = fraction;
    progress->shown_step = report->step;
    fputs(!progress->terminal ? "\n" : last ? "\033[K\n" : "\033[K", stdout);
    fflush(stdout);
}

void progress_break(const Progress *progress) {
    if (progress->terminal)
        fputs("\r\033[K", stdout);
}
