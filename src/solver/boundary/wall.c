// A wall: its kernel, its velocity, and its temperature or the balance of heat that sets it.
#include "solver/boundary/cll.h"
#include "solver/boundary/maxwell.h"

#include <string.h>

enum {
    TEMPERATURE,
    ACCOMMODATION,
    VELOCITY,
    EMISSIVITY,
    NORMAL_ENERGY,
    TANGENTIAL_MOMENTUM,
    TANGENTIAL_ENERGY,
    INTERNAL_ENERGY
};

static const char *prepare_kernel(Boundary *wall, const BoundaryInput *input) {
    const BoundaryValue *values = input->values;
    wall->kernel = &maxwell_kernel;
    wall->accommodation =
        (Accommodation){values[ACCOMMODATION].number, values[ACCOMMODATION].number};
    wall->taken_up = values[ACCOMMODATION].number;
    wall->internal_accommodation =
        values[values[NORMAL_ENERGY].given ? INTERNAL_ENERGY : ACCOMMODATION].number;
    if (!values[NORMAL_ENERGY].given)
        return NULL;
    if (values[ACCOMMODATION].number != 1)
        return "accommodation belongs to Maxwell's wall, and cll to another; remove one of them";
    if (values[TANGENTIAL_MOMENTUM].given == values[TANGENTIAL_ENERGY].given)
        return "cll needs either tangential_momentum or tangential_energy, which follow from each "
               "other; give one of them";
    cll_prepare(wall, input->gas, values[NORMAL_ENERGY].number,
                values[TANGENTIAL_MOMENTUM].given ? values[TANGENTIAL_MOMENTUM].number
                                                  : 1 - sqrt(1 - values[TANGENTIAL_ENERGY].number),
                values[INTERNAL_ENERGY].number);
    return NULL;
}

static const char *prepare_temperature(Boundary *wall, const BoundaryInput *input) {
    const BoundaryValue *temperature = &input->values[TEMPERATURE],
                        *emissivity = &input->values[EMISSIVITY];
    wall->state.theta = input->gas->gas_constant * temperature->number;
    wall->temperature = temperature->variations[0];
    wall->emissivity = emissivity->number;
    if (temperature->word)
        wall->thermal =
            strcmp(temperature->word, "radiative") == 0 ? THERMAL_RADIATIVE : THERMAL_ADIABATIC;
    if (emissivity->given != (wall->thermal == THERMAL_RADIATIVE))
        return emissivity->given
                   ? "emissivity counts only with `temperature: radiative`; set that, or remove it"
                   : "a radiative wall needs its emissivity; add it";
    if (!boundary_is_mirror(wall))
        return temperature->given ? NULL : "a wall needs its temperature; add it";
    return temperature->word ? "a wall that accommodates nothing takes no heat, so nothing sets "
                               "its temperature; remove the temperature"
                             : NULL;
}

static const char *prepare(Boundary *wall, const BoundaryInput *input) {
    wall->state.velocity = input->values[VELOCITY].vector;
    memcpy(wall->velocity, input->values[VELOCITY].variations, sizeof wall->velocity);
    const char *fault = prepare_kernel(wall, input);
    return fault ? fault : prepare_temperature(wall, input);
}

static double varied(Variation variation, double plain, Vec3 place) {
    return variation.at ? variation.at(variation.formula, place) : plain;
}

static Primitive given_at(const Boundary *wall, const Gas *gas, Vec3 place) {
    Primitive s = wall->state;
    s.velocity = (Vec3){varied(wall->velocity[0], s.velocity.x, place),
                        varied(wall->velocity[1], s.velocity.y, place),
                        varied(wall->velocity[2], s.velocity.z, place)};
    if (wall->temperature.at)
        s.theta = gas->gas_constant * varied(wall->temperature, 0, place);
    return s;
}

const BoundaryKind wall_boundary = {
    .role = BOUNDARY_WALL,
    .keys = {[TEMPERATURE] = {"temperature", .varies = true},
             [ACCOMMODATION] = {"accommodation", "1"},
             [VELOCITY] = {"velocity", "[0, 0, 0]", .varies = true},
             [EMISSIVITY] = {"emissivity"},
             [NORMAL_ENERGY] = {"cll.normal_energy"},
             [TANGENTIAL_MOMENTUM] = {"cll.tangential_momentum"},
             [TANGENTIAL_ENERGY] = {"cll.tangential_energy"},
             [INTERNAL_ENERGY] = {"cll.internal_energy"}},
    .prepare = prepare,
    .given_at = given_at,
};
