// How relaxation and reactions answer small changes.
#include "gas/reactions.h"
#include "gas/stiff_step.h"

// With amounts of at least `least`.
static Parcel parcel_of(const Mixture *mixture, const Makeup *makeup, double theta, double least) {
    Parcel parcel = {{[NO_SPECIES] = 1}, 1.5 * theta, makeup->rotation, makeup->vibration};
    for (int s = 0; s < mixture->count; s++)
        parcel.amounts[s] = greater(makeup->fractions[s] * mixture->species[s].gas_constant, least);
    return parcel;
}

static Makeup makeup_of(const Mixture *mixture, double factor, const Parcel *parcel) {
    Makeup makeup = {factor * parcel->rotation, factor * parcel->vibration};
    for (int s = 0; s < mixture->count; s++)
        makeup.fractions[s] = factor * parcel->amounts[s] * mixture->tables->inverse_constant[s];
    return makeup;
}

MakeupResponse mixture_response(const Mixture *mixture, double density, double dt,
                                const Sample *sample, const Makeup *push) {
    Parcel start = parcel_of(mixture, &sample->makeup, sample->theta, 0),
           pushing = parcel_of(mixture, push, 0, -INFINITY), heated, pushed, held;
    if (!mixture->tables->relaxing_count)
        return (MakeupResponse){.lasting = *push};
    Conditions conditions = {mixture, density, NULL, 1};
    Rates rates;
    reaction_rates(mixture, start.amounts, density, parcel_temperatures(mixture, &start), &rates);
    small_change(&conditions, &start, &rates, &(Parcel){.translation = start.translation}, dt,
                 &heated);
    if (!(heated.translation > 0 && heated.translation < 2 * start.translation))
        return (MakeupResponse){0};
    small_change(&conditions, &start, &rates, &pushing, dt, &pushed);
    parcel_shift(mixture->count, &pushed, pushed.translation / heated.translation, &heated,
                 &(Parcel){0}, &held);
    return (MakeupResponse){makeup_of(mixture, 1.5 / heated.translation, &heated),
                            makeup_of(mixture, 1, &held)};
}
