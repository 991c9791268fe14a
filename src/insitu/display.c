#include "insitu/display.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/random.h>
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

enum { COOKIE_SIZE = 16, PATH_SIZE = 32 };

// An authority file that lives in this process's memory, so that no other user can read it and
// nothing is left behind. Its one entry is for any host and display.
static bool write_authority(const unsigned char cookie[COOKIE_SIZE], char path[PATH_SIZE]) {
    static const char head[] = "\xff\xff\0\0\0\0\0\x12MIT-MAGIC-COOKIE-1\0\x10";
    int file = memfd_create("authority", 0);
    snprintf(path, PATH_SIZE, "/proc/self/fd/%d", file);
    return file >= 0 && write(file, head, sizeof head - 1) == sizeof head - 1 &&
           write(file, cookie, COOKIE_SIZE) == COOKIE_SIZE;
}

// Returns the new display's number, or -1.
static int start_server(const char *authority) {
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
               "-nolisten", "tcp", "-noreset", "-auth", authority, (char *)NULL);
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

static bool share_new_display(Team node) {
    unsigned char cookie[COOKIE_SIZE] = {0};
    char authority[PATH_SIZE], name[16];
    bool secret = getrandom(cookie, sizeof cookie, 0) == sizeof cookie;
    MPI_Bcast(cookie, COOKIE_SIZE, MPI_BYTE, 0, node.comm);
    secret = secret && write_authority(cookie, authority);
    int number = node.rank == 0 && secret ? start_server(authority) : -1;
    MPI_Bcast(&number, 1, MPI_INT, 0, node.comm);
    snprintf(name, sizeof name, ":%d", number);
    return secret && number >= 0 && setenv("DISPLAY", name, 1) == 0 &&
           setenv("XAUTHORITY", authority, 1) == 0;
}

bool display_ensure(Team team) {
    Team node = team_node(team);
    bool ready = team_sum(node, !display_answers()) == 0 || share_new_display(node);
    MPI_Comm_free(&node.comm);
    return ready;
}
