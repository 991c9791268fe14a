#include "base/machine.h"

#include "base/files.h"
#include "base/text.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

// The number after `label` in a kernel file, times `unit`; or `fallback`.
static size_t read_figure(const char *path, const char *label, size_t unit, size_t fallback) {
    char *text = file_text(path), *at = text ? strstr(text, label) : NULL, *end = NULL;
    size_t figure = at ? strtoull(at + strlen(label), &end, 10) * unit : 0;
    bool found = at && end != at + strlen(label);
    free(text);
    return found ? figure : fallback;
}

// A batch system sets the job's limit on one of the control groups above this process.
static size_t least_limit_above(const char *mount, char *group, const char *file) {
    size_t limit = SIZE_MAX;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = '\0';
        char *path = text_format("%s%s/%s", mount, group, file);
        size_t own = read_figure(path, "", 1, SIZE_MAX);
        limit = own < limit ? own : limit;
        free(path);
    }
    return limit;
}

// Each line is NUMBER:CONTROLLERS:GROUP. Version 2 names no controllers; version 1 mounts each set
// of them under its name.
size_t control_group_limit(const char *membership, const char *root) {
    char *lines = text_copy(membership), *rest = lines;
    size_t limit = SIZE_MAX;
    for (char *line; (line = strsep(&rest, "\n"));) {
        strsep(&line, ":");
        const char *controllers = strsep(&line, ":");
        if (!line || (*controllers && !strstr(controllers, "memory")))
            continue;
        char *mount = text_format("%s/%s", root, controllers);
        size_t own =
            least_limit_above(mount, line, *controllers ? "memory.limit_in_bytes" : "memory.max");
        limit = own < limit ? own : limit;
        free(mount);
    }
    free(lines);
    return limit;
}

size_t memory_available(void) {
    char *membership = file_text("/proc/self/cgroup");
    size_t node = read_figure("/proc/meminfo", "MemAvailable:", 1024, SIZE_MAX),
           job = membership ? control_group_limit(membership, "/sys/fs/cgroup") : SIZE_MAX;
    free(membership);
    return node < job ? node : job;
}

size_t memory_allowed(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return SIZE_MAX;
    size_t used = read_figure("/proc/self/status", "VmSize:", 1024, 0);
    return limit.rlim_cur > used ? limit.rlim_cur - used : 0;
}

size_t memory_resident(void) {
    return read_figure("/proc/self/status", "VmRSS:", 1024, 0);
}

size_t memory_peak(void) {
    return read_figure("/proc/self/status", "VmHWM:", 1024, 0);
}
