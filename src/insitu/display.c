#include "insitu/display.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

static bool display_answers(void) {
    const char *name = getenv("DISPLAY");
    void *library = name && *name ? dlopen("libX11.so.6", RTLD_NOW) : NULL;
    if (!library)
        return false;
    void *(*open_display)(const char *);
    int (*close_display)(void *);
    *(void **)&open_display = dlsym(library, "XOpenDisplay");
    *(void **)&close_display = dlsym(library, "XCloseDisplay");
    void *display = open_display(name);
    if (display)
        close_display(display);
    return display != NULL;
}

// Returns the new display's number, or -1.
static int start_server(void) {
    int ends[2];
    if (pipe(ends) != 0)
        return -1;
    char descriptor[16], answer[16] = {0};
    snprintf(descriptor, sizeof descriptor, "%d", ends[1]);
    pid_t child = fork();
    if (child == 0) {
        // In a session of its own it outlives a Ctrl-C, so that the last frame can be drawn.
        setsid();
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        int nothing = open("/dev/null", O_RDWR);
        for (int standard = STDIN_FILENO; standard <= STDERR_FILENO; standard++)
            dup2(nothing, standard);
        execlp("Xvfb", "Xvfb", "-displayfd", descriptor, "-screen", "0", "1920x1080x24",
               "-nolisten", "tcp", "-noreset", (char *)NULL);
        _exit(1);
    }
    close(ends[1]);
    // Xvfb writes the number and the newline apart, and dies if the pipe closes between them.
    size_t length = 0;
    while (length + 1 < sizeof answer && read(ends[0], answer + length, 1) == 1 &&
           answer[length] != '\n')
        length++;
    close(ends[0]);
    return length > 0 ? (int)strtol(answer, NULL, 10) : -1;
}

bool display_ensure(Team team, Error *error) {
    Team node = team_node(team);
    bool ready = team_sum(node, !display_answers()) == 0;
    if (!ready) {
        int number = node.rank == 0 ? start_server() : -1;
        MPI_Bcast(&number, 1, MPI_INT, 0, node.comm);
        char name[16];
        snprintf(name, sizeof name, ":%d", number);
        ready = number >= 0 && setenv("DISPLAY", name, 1) == 0;
    }
    MPI_Comm_free(&node.comm);
    return team_agree(
        team,
        ready || fail(error, "there is no display to render on, and Xvfb does not start; install "
                             "it (apt install xvfb), or run with --set insitu.every=0"),
        error);
}
