#include "app/arguments.h"

#include "base/text.h"

#include <string.h>

const char usage[] =
    "augkwp: gas flow from continuum to free-molecular, by the adaptive unified gas-kinetic\n"
    "wave-particle method\n"
    "\n"
    "Usage:\n"
    "  [mpirun -n N] augkwp run CASE.yaml [--output DIR] [--set key.path=value]... [--restart "
    "[FILE]]\n"
    "  augkwp check CASE.yaml [--set key.path=value]...\n"
    "  augkwp --help | --version\n"
    "\n"
    "Commands:\n"
    "  run      solve the case\n"
    "  check    validate the case; print Ma, Re, Kn, mesh quality, time step and memory\n"
    "\n"
    "Options:\n"
    "  --output DIR          where results go (default: output/CASE)\n"
    "  --set key.path=value  override a key of the case; the value is YAML, and null removes the "
    "key\n"
    "  --restart [FILE]      go on from a checkpoint (default: the newest in the output folder)\n"
    "\n"
    "Exit status: 0 done or stopped cleanly, 2 bad input, 1 any other failure.\n";

static bool refuse_unknown(const char *kind, const char *word, const char *const *known,
                           size_t count, Error *error) {
    const char *nearest = text_nearest(word, known, count);
    if (nearest)
        return refuse(error, "unknown %s '%s'; did you mean '%s'?", kind, word, nearest);
    return refuse(error, "unknown %s '%s'; see augkwp --help", kind, word);
}

// Takes the option at words[*at], as "--name value" or "--name=value".
static bool take_option(int count, char *const *words, int *at, Arguments *arguments,
                        Error *error) {
    enum { SET, OUTPUT, RESTART, OPTIONS };
    static const char *const names[OPTIONS] = {"--set", "--output", "--restart"};
    const char *word = words[*at];
    size_t length = strcspn(word, "=");
    int option = 0;
    while (option < OPTIONS &&
           !(strlen(names[option]) == length && strncmp(word, names[option], length) == 0))
        option++;
    if (option == OPTIONS)
        return refuse_unknown("option", word, names, OPTIONS, error);
    if (option != SET && arguments->command != COMMAND_RUN)
        return refuse(error, "%s belongs to the command run; leave it out", names[option]);

    const char *value = word[length] == '=' ? word + length + 1 : NULL,
               *next = *at + 1 < count ? words[*at + 1] : "-";
    // In "run --restart CASE.yaml" the word after --restart is the case.
    if (!value && next[0] != '-' &&
        (option != RESTART || arguments->case_path || text_ends_with(next, ".h5")))
        value = words[++*at];
    if (option == RESTART) {
        arguments->restart = true;
        arguments->restart_path = value;
    } else if (!value || !*value) {
        return refuse(error, "%s needs a value; see augkwp --help", names[option]);
    } else if (option == SET) {
        PUSH(arguments->settings, value);
    } else {
        arguments->output = value;
    }
    return true;
}

bool arguments_parse(int count, char *const *words, Arguments *arguments, Error *error) {
    static const char *const commands[] = {"run", "check"};
    *arguments = (Arguments){0};
    for (int i = 1; i < count; i++) {
        bool version = strcmp(words[i], "--version") == 0;
        if (version || strcmp(words[i], "--help") == 0 || strcmp(words[i], "-h") == 0) {
            arguments->command = version ? COMMAND_VERSION : COMMAND_HELP;
            return true;
        }
    }
    if (count < 2)
        return refuse(error, "no command given; try `augkwp run CASE.yaml`, or see augkwp --help");
    if (strcmp(words[1], commands[0]) != 0 && strcmp(words[1], commands[1]) != 0)
        return refuse_unknown("command", words[1], commands, LENGTH(commands), error);
    arguments->command = strcmp(words[1], commands[0]) == 0 ? COMMAND_RUN : COMMAND_CHECK;
    for (int at = 2; at < count; at++) {
        if (words[at][0] == '-') {
            if (!take_option(count, words, &at, arguments, error))
                return false;
        } else if (arguments->case_path) {
            return refuse(
                error,
                "'%s' is one word too many; give one case file, and put --set before each setting",
                words[at]);
        } else {
            arguments->case_path = words[at];
        }
    }
    return arguments->case_path ||
           refuse(error, "no case file given; try `augkwp %s CASE.yaml`", words[1]);
}
