#include "base/process.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// Debian's Gmsh links MPI; given the launcher's variables it would try to join our job.
static char **environment_without_launcher(void) {
    static const char *const prefixes[] = {"OMPI_", "PMIX_", "PMI_", "ORTE_", "HYDRA_", "SLURM_"};
    size_t count = 0;
    while (environ[count])
        count++;
    char **kept = NEW(char *, count + 1), **next = kept;
    for (size_t i = 0; i < count; i++) {
        bool launcher = false;
        for (size_t p = 0; p < LENGTH(prefixes); p++)
            launcher |= strncmp(environ[i], prefixes[p], strlen(prefixes[p])) == 0;
        if (!launcher)
            *next++ = environ[i];
    }
    return kept;
}

static char *read_to_end(int descriptor) {
    ARRAY(char) text = {0};
    ssize_t got;
    do {
        RESERVE(text, text.count + BUFSIZ + 1);
        got = read(descriptor, text.items + text.count, BUFSIZ);
        text.count += got > 0 ? (size_t)got : 0;
    } while (got > 0 || (got < 0 && errno == EINTR));
    text.items[text.count] = '\0';
    return text.items;
}

int process_run(const char *const *arguments, char **output) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        *output = NEW(char, 1);
        return PROCESS_NOT_FOUND;
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
    char **environment = environment_without_launcher();
    pid_t child;
    int failed =
        posix_spawnp(&child, arguments[0], &actions, NULL, (char *const *)arguments, environment);
    free(environment);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    *output = read_to_end(ends[0]);
    close(ends[0]);
    if (failed)
        return PROCESS_NOT_FOUND;
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
