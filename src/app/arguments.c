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
    "  [mpirun -n N] augkwp sweep CASE.yaml --over key.path=values... [--output DIR]\n"
    "                             [--set key.path=value]... [--cold] [--no-movie]\n"
    "  augkwp check CASE.yaml [--set key.path=value]...\n"
    "  augkwp mesh IN -o OUT.h5 [--set parameter=number]...\n"
    "  augkwp mesh CASE.yaml -o OUT.h5 [--set key.path=value]...\n"
    "  augkwp new NAME [-o DIR]\n"
    "  augkwp schema | --help | --version\n"
    "\n"
    "Commands:\n"
    "  run      solve the case\n"
    "  sweep    solve it for each combination of values, into sweep.csv; run it again to resume\n"
    "  check    validate the case; print Ma, Re, Kn, mesh quality, time step and memory\n"
    "  mesh     import a .geo, .msh, .su2 or .cgns file once, for ranks to read in slabs;\n"
    "           or make and keep the mesh of a case with mesh.body\n"
    "  new      copy a shipped case to start from; without NAME, list them\n"
    "  schema   print the JSON Schema of a case file, for editors\n"
    "\n"
    "Options:\n"
    "  -o, --output DIR      where results go (default: output/CASE, or output/CASE-sweep)\n"
    "  --set key.path=value  override a key of the case; the value is YAML, and null removes it\n"
    "  --restart [FILE]      go on from a checkpoint (default: the newest in the output folder)\n"
    "  --over key.path=values\n"
    "                        the values of a key to sweep: 0,10,20 or FIRST:LAST:STEP\n"
    "  --cold                start no point of a sweep from its neighbour's flow\n"
    "  --no-movie            make no movie across the points\n"
    "\n"
    "Exit status: 0 done or stopped cleanly, 2 bad input, 1 any other failure.\n";

static const char *const commands[] = {"run", "check", "sweep", "mesh", "new", "schema"};

enum { SET, OUTPUT, RESTART, OVER, COLD, NO_MOVIE, OPTIONS };
static const char *const option_names[OPTIONS] = {"--set",  "--output", "--restart",
                                                  "--over", "--cold",   "--no-movie"};

static const bool takes[LENGTH(commands)][OPTIONS] = {
    [COMMAND_RUN] = {true, true, true},
    [COMMAND_CHECK] = {[SET] = true},
    [COMMAND_SWEEP] =
        {[SET] = true, [OUTPUT] = true, [OVER] = true, [COLD] = true, [NO_MOVIE] = true},
    [COMMAND_MESH] = {[SET] = true, [OUTPUT] = true},
    [COMMAND_NEW] = {[OUTPUT] = true},
};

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
    const char *word = strcmp(words[*at], "-o") == 0 ? option_names[OUTPUT] : words[*at];
    size_t length = strcspn(word, "=");
    int option = 0;
    while (option < OPTIONS && !(strlen(option_names[option]) == length &&
                                 strncmp(word, option_names[option], length) == 0))
        option++;
    if (option == OPTIONS)
        return refuse_unknown("option", word, option_names, OPTIONS, error);
    if (!takes[arguments->command][option])
        return refuse(error, "the command %s takes no %s; leave it out",
                      commands[arguments->command], option_names[option]);

    const char *value = word[length] == '=' ? word + length + 1 : NULL,
               *next = *at + 1 < count ? words[*at + 1] : "-";
    if (option == COLD || option == NO_MOVIE) {
        *(option == COLD ? &arguments->cold : &arguments->no_movie) = true;
        return !value || refuse(error, "%s takes no value; leave it out", option_names[option]);
    }
    // In "run --restart CASE.yaml" the word after --restart is the case.
    if (!value && next[0] != '-' &&
        (option != RESTART || arguments->input || text_ends_with(next, ".h5")))
        value = words[++*at];
    if (option == RESTART) {
        arguments->restart = true;
        arguments->restart_path = value;
    } else if (!value || !*value) {
        return refuse(error, "%s needs a value; see augkwp --help", option_names[option]);
    } else if (option == SET) {
        PUSH(arguments->settings, value);
    } else if (option == OVER) {
        PUSH(arguments->overs, value);
    } else {
        arguments->output = value;
    }
    return true;
}

bool arguments_parse(int count, char *const *words, Arguments *arguments, Error *error) {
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
    while (arguments->command < LENGTH(commands) &&
           strcmp(words[1], commands[arguments->command]) != 0)
        arguments->command++;
    if (arguments->command == LENGTH(commands))
        return refuse_unknown("command", words[1], commands, LENGTH(commands), error);
    for (int at = 2; at < count; at++) {
        if (words[at][0] == '-') {
            if (!take_option(count, words, &at, arguments, error))
                return false;
        } else if (arguments->input || arguments->command == COMMAND_SCHEMA) {
            return refuse(
                error,
                "'%s' is one word too many; give one file, and put --set before each setting",
                words[at]);
        } else {
            arguments->input = words[at];
        }
    }
    if (arguments->command == COMMAND_MESH &&
        !(arguments->input && arguments->output && text_ends_with(arguments->output, ".h5")))
        return refuse(error, "give a mesh and a name that ends in .h5, as in `augkwp mesh body.msh "
                             "-o body.h5`; a case with mesh.body may stand for the mesh");
    if (arguments->command == COMMAND_SWEEP && arguments->input && arguments->overs.count == 0)
        return refuse(error, "nothing to sweep; add a key and its values, as in --over "
                             "freestream.angle_of_attack=0,10,20");
    return arguments->input || arguments->command > COMMAND_SWEEP ||
           refuse(error, "no case file given; try `augkwp %s CASE.yaml`", words[1]);
}

void arguments_release(Arguments *arguments) {
    free((void *)arguments->settings.items);
    free((void *)arguments->overs.items);
}
