// The sources of one cell over one time step, in as many smaller steps as their errors ask for.
#include "gas/reactions.h"
#include "gas/relaxation.h"
#include "gas/stiff_step.h"

// Reactions are explicit up to this product of their stiffness and the step.
static const double mild = 0.25;

// A step needs no second pass, with the rates of its middle, if they change by less than this.
static const double steady_rates = 4e-3;

// About the greatest d log(1/tau)/d log T of a relaxation that matters.
static const double relaxation_slope = 4;

// After this many steps what is left of dt has no reactions. A cell far from any equilibrium, with
// dt a million times its slowest time, takes a few hundred.
enum { MOST_STEPS = 1000 };

INLINE double temperature_of(const StepEnd *end) {
    return greater(end->energies.translation, 0) / (1.5 * end->amount);
}

INLINE void set_energies(Parcel *parcel, Energies energies) {
    parcel->translation = energies.translation;
    parcel->rotation = energies.rotation;
    parcel->vibration = energies.vibration;
}

// Relaxes `parcel`, which all else has made of `start`, at the rates of `middle`. Returns those.
static Relaxation relax(const Conditions *conditions, const Parcel *start, const Parcel *middle,
                        double dt, Parcel *parcel) {
    const Mixture *mixture = conditions->mixture;
    StepEnd from = step_end(mixture, start), to = step_end(mixture, parcel),
            at = middle == start ? from : step_end(mixture, middle);
    Relaxation rates =
        relaxation_at(mixture->tables, at.amounts, at.amount, conditions->density,
                      conditions->usual ? conditions->usual->translation : temperature_of(&at));
    set_energies(parcel, relaxation_step(mixture, &from, temperature_of(&from), &to, dt, rates));
    return rates;
}

// Stiff rotation moves the temperature early in a step, while vibration takes it to move evenly.
// This is the error of that, in tolerances.
static double uneven_error(const Mixture *mixture, Relaxation rates, double dt, const Parcel *start,
                           const Parcel *end) {
    double early = lesser(relaxed_times(mixture->rotation, dt, rates.rotation) / 12, 0.5),
           z = relaxed_times(mixture->vibration, dt, rates.vibration),
           shift = early * z / (1 + z * z) * fabs(end->rotation - start->rotation) / 1.5;
    return shift / (STEP_TOLERANCE * (end->vibration + MINOR_MODE * end->translation) + 1e-200);
}

// The explicit midpoint rule for the reactions, whose coefficients at the start are given unless
// there are none. Returns the error in tolerances.
static double mild_step(const Conditions *conditions, const Parcel *start,
                        const RateCoefficients *coefficients, const Parcel *forced,
                        const Parcel *safe, double dt, Parcel *result) {
    const Mixture *mixture = conditions->mixture;
    *result = *forced;
    if (coefficients) {
        add_reactions(mixture->tables, coefficients, start->amounts, dt, result);
        mend_parcel(mixture, safe, result);
    }
    Parcel middle, first;
    bool follows = conditions->own_weight > 0; // the rates change within the step
    Rates later;
    if (follows) {
        relax(conditions, start, start, dt, result);
        if (parcel_distance(mixture, start, result) < 0.1)
            return 0;
        first = *result;
    }
    parcel_shift(mixture->count, start, 0.5, start, result, &middle);
    *result = *forced;
    if (coefficients && follows) {
        reaction_rates(mixture, middle.amounts, conditions->density,
                       rate_temperatures(conditions, &middle), &later);
        coefficients = later.of;
    }
    if (coefficients) {
        add_reactions(mixture->tables, coefficients, middle.amounts, dt, result);
        mend_parcel(mixture, safe, result);
    }
    Relaxation rates = relax(conditions, start, &middle, dt, result);
    if (!follows)
        return 0;
    return parcel_distance(mixture, &first, result) +
           uneven_error(mixture, rates, dt, start, result);
}

// The rates of reaction at the start of a step.
typedef struct {
    Rates rates;
    Stiffness stiffness;
} Chemistry;

static void find_chemistry(const Conditions *conditions, const Parcel *parcel, Chemistry *c) {
    reaction_rates(conditions->mixture, parcel->amounts, conditions->density,
                   rate_temperatures(conditions, parcel), &c->rates);
    c->stiffness = reaction_stiffness(conditions->mixture, c->rates.of, parcel->amounts);
}

// The usual temperatures lag. Reactions that move the temperature within a step would overshoot
// with them, so those turn to the parcel's own, whose noise they damp themselves.
static void begin_chemistry(Conditions *conditions, const Parcel *start, double dt, Chemistry *c) {
    find_chemistry(conditions, start, c);
    double z = lesser(dt * c->stiffness.heat, 1e30);
    if (conditions->usual && z > mild) {
        conditions->own_weight = (z * z - mild * mild) / (1 + z * z);
        find_chemistry(conditions, start, c);
    }
}

static double try_step(const Conditions *conditions, const Parcel *now, const Chemistry *c,
                       const Parcel *forced, const Parcel *safe, double dt, Parcel *next) {
    if (!c || dt * (c->stiffness.amounts + conditions->own_weight * c->stiffness.heat) < mild)
        return mild_step(conditions, now, c ? c->rates.of : NULL, forced, safe, dt, next);
    double error = stiff_step(conditions, now, &c->rates, forced, dt, next);
    if (!(error <= 1))
        return error;
    Parcel raw = *next;
    mend_parcel(conditions->mixture, safe, next);
    set_energies(next, positive_energies(step_end(conditions->mixture, next).energies,
                                         next->rotation, next->vibration));
    return error + parcel_distance(conditions->mixture, next, &raw);
}

// From `start` to `end`, which on entry is what transport alone makes of it. Returns false if the
// last resort was needed.
static bool integrate(Conditions *conditions, bool reacts, const Parcel *start, double dt,
                      Parcel *end) {
    int count = conditions->mixture->count;
    Chemistry chemistry;
    if (reacts)
        begin_chemistry(conditions, start, dt, &chemistry);
    Parcel now = *start, forced = *end, safe = *end, next;
    double left = 1, part = 1, cut = 1; // of dt
    for (int step = 0;; step++) {
        bool last_resort = step == MOST_STEPS;
        part = last_resort ? left : lesser(part, left);
        if (step > 0) {
            parcel_shift(count, &now, part, start, end, &forced);
            parcel_shift(count, end, left - part, end, start, &safe);
            if (reacts) // transport may take what the reactions have used up
                mend_parcel(conditions->mixture, &safe, &forced);
        }
        double error = try_step(conditions, &now, reacts && !last_resort ? &chemistry : NULL,
                                &forced, &safe, part * dt, &next);
        if (!(error <= 1) && !last_resort) {
            // A stiff error hardly falls until the step resolves it, so each cut is deeper.
            cut = error < 20 && cut == 1 ? 0.8 / sqrt(error) : greater(cut / 5, 1e-3);
            part *= cut;
            continue;
        }
        if (part == left) {
            if (reacts && left < 1) {
                restore_elements(conditions->mixture, end, &next);
                mend_parcel(conditions->mixture, end, &next);
            }
            *end = next;
            return !(reacts && last_resort);
        }
        now = next;
        left -= part;
        part *= 0.8 / sqrt(error + 0.01);
        cut = 1;
        if (reacts)
            find_chemistry(conditions, &now, &chemistry);
    }
}

// Returns the sums that a step needs. Negative fractions count as 0.
INLINE StepEnd take_sample(const Mixture *mixture, const Sample *sample, Parcel *parcel) {
    const Makeup *makeup = &sample->makeup;
    StepEnd end = {
        parcel->amounts, 0, 0, {1.5 * sample->theta, makeup->rotation, makeup->vibration}};
    for (int s = 0; s < mixture->count; s++) {
        double amount = greater(makeup->fractions[s], 0) * mixture->species[s].gas_constant;
        parcel->amounts[s] = amount;
        end.amount += amount;
        end.capacity += amount * mixture->tables->half_dof[s];
    }
    parcel->amounts[NO_SPECIES] = 1;
    set_energies(parcel, end.energies);
    return end;
}

INLINE void give_energies(Energies energies, Sample *sample) {
    sample->theta = energies.translation * (2.0 / 3);
    sample->makeup.rotation = energies.rotation;
    sample->makeup.vibration = energies.vibration;
}

// `end` is the parcel of `sample`.
static __attribute__((noinline)) bool advance_fully(Conditions conditions, bool reacts, double dt,
                                                    const Parcel *start, Parcel *end,
                                                    Sample *sample) {
    const Mixture *mixture = conditions.mixture;
    bool is_whole = integrate(&conditions, reacts, start, dt, end);
    StepEnd last = step_end(mixture, end);
    if (reacts && (mixture->rotation == MODE_EQUILIBRIUM || mixture->vibration == MODE_EQUILIBRIUM))
        last.energies = relaxation_step(mixture, &last, temperature_of(&last), &last, 0,
                                        (Relaxation){0, 0, last.energies.translation});
    give_energies(positive_energies(last.energies, last.energies.rotation, last.energies.vibration),
                  sample);
    double *fractions = sample->makeup.fractions;
    for (int s = 0; s < mixture->count && reacts; s++)
        fractions[s] =
            end->amounts[s] * mixture->tables->inverse_constant[s] + lesser(fractions[s], 0);
    return is_whole;
}

INLINE bool holds_heat(const StepEnd *end) {
    return end->amount > 0 &&
           end->energies.translation + end->energies.rotation + end->energies.vibration > 0;
}

bool mixture_advance(const Mixture *mixture, double density, double dt, const Sample *before,
                     const Temperatures *usual, Sample *sample) {
    const GasTables *tables = mixture->tables;
    if (!tables->relaxing_count)
        return true;
    Parcel start, end;
    StepEnd from = take_sample(mixture, before, &start), to = take_sample(mixture, sample, &end);
    if (!holds_heat(&to))
        return true;
    if (!holds_heat(&from)) // as in a cell that was empty
        from = take_sample(mixture, sample, &start);
    density = greater(density, 0);
    double temperature = temperature_of(&from), rates_at = usual ? usual->translation : temperature;
    bool reacts = tables->process_count &&
                  may_react(tables, to.amounts, to.amount, greater(rates_at, temperature_of(&to)));
    if (!reacts) {
        Relaxation rates = relaxation_at(tables, from.amounts, from.amount, density, rates_at);
        Energies energies = relaxation_step(mixture, &from, temperature, &to, dt, rates);
        double change = fabs(energies.translation - from.energies.translation);
        if (usual || relaxation_slope * change <= steady_rates * energies.translation) {
            give_energies(energies, sample);
            return true;
        }
    }
    return advance_fully((Conditions){mixture, density, usual, usual ? 0 : 1}, reacts, dt, &start,
                         &end, sample);
}
