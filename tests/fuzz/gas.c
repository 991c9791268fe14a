// Any bytes as a file of a gas. The first byte chooses its format.
#include "case/keys.h"
#include "case/mixture.h"
#include "input.h"

#include <math.h>
#include <string.h>

#define SPARTA(species, vss, modes, reactions)                                                     \
    "{species: [N2, O2, NO, N, O, O3], sparta: {species: " species ", vss: " vss                   \
    ", vibration: " modes ", reactions: " reactions "}}"

// A gas that was accepted must give numbers.
static void use(const Mixture *mixture) {
    Sample before = {2e6, {1e5, 1e4}};
    for (int s = 0; s < mixture->count; s++)
        before.makeup.fractions[s] = 1.0 / mixture->count;
    Sample after = before;
    mixture_advance(mixture, 1e-3, 1e-6, &before, NULL, &after);
    require(isfinite(after.theta) &&
            mixture_transport(mixture, after.makeup.fractions, 1000).viscosity > 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static const char *const sections[] = {"{file: input}",
                                           SPARTA("input", "air.vss", "air.modes", "air.tce"),
                                           SPARTA("air.species", "input", "air.modes", "air.tce"),
                                           SPARTA("air.species", "air.vss", "input", "air.tce"),
                                           SPARTA("air.species", "air.vss", "air.modes", "input")};
    if (size == 0)
        return 0;
    write_input("input", bytes + 1, size - 1);
    const char *text = sections[(uint8_t)(bytes[0] - '0') % LENGTH(sections)];
    const Key *key = case_keys.keys;
    while (strcmp(key->name, "gas") != 0)
        key++;
    Error error = {0};
    Entry *gas = document_parse("case", text, strlen(text), &error);
    require(gas && keys_validate(gas, key, &error));
    Mixture mixture;
    double moles[MAX_SPECIES];
    bool read = read_mixture(gas, ".", &mixture, moles, &error);
    require_verdict(read, &error);
    if (read)
        use(&mixture);
    mixture_release(&mixture);
    document_release(gas);
    return 0;
}
