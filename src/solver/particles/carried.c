#include "solver/particles/carried.h"

static Makeup carried_makeup(const Transport *transport, const Float4 *carried) {
    double row[MAX_SCALARS] = {0};
    for (int q = 0; q < transport->scalars->quads; q++)
        ((Double4 *)row)[q] = quad_widen(carried[q]);
    return makeup_of_row(transport->options->mixture, row);
}

double carried_energy(const Transport *transport, const Float4 *carried) {
    if (!transport->options->mixture)
        return 0;
    Makeup makeup = carried_makeup(transport, carried);
    return stored_energy(transport->options->mixture, &makeup);
}

double accommodate_scalars(const Transport *transport, const Face *face, const Float4 *carried,
                           Float4 *leaving) {
    const Mixture *mixture = transport->options->mixture;
    const Boundary *wall = boundary_at(transport->problem, face->right);
    double temperature =
               given_state(transport->problem, face).theta / transport->options->gas.gas_constant,
           row[MAX_SCALARS] = {0};
    Makeup makeup =
        leaving_wall(mixture, wall, temperature, wall->internal_accommodation / wall->taken_up,
                     carried_makeup(transport, carried));
    makeup_to_row(mixture, &makeup, row);
    for (int q = 0; q < transport->scalars->quads; q++)
        leaving[q] = quad_narrow(((Double4 *)row)[q]);
    return possible_gas_constant(mixture, makeup.fractions) * temperature;
}
