#include "solver/loads/wall_loads.h"

#include "solver/gas_state.h"

bool has_coefficients(const SolverOptions *options) {
    return options->has_freestream && norm(options->freestream.velocity) > 0;
}

double dynamic_pressure(const SolverOptions *options) {
    Primitive s = options->freestream;
    return has_coefficients(options) ? s.density * dot(s.velocity, s.velocity) / 2 : NAN;
}

// The integral of mu over RT between two temperatures, Pa s m2/s2.
static double viscosity_integral(const Gas *gas, double from, double to) {
    return fabs(gas_viscosity(gas, to) * to - gas_viscosity(gas, from) * from) / (1 + gas->omega);
}

double conduction_drive(const Gas *gas, const Scales *scales, double wall) {
    const double least_drive = 1e-6; // of the wall's temperature
    double integral = greater(viscosity_integral(gas, wall, scales->hottest_theta),
                              viscosity_integral(gas, wall, scales->coldest_theta));
    if (integral < least_drive * gas_viscosity(gas, wall) * wall)
        return INFINITY;
    return (gas->internal_dof + 5) / (2 * gas->prandtl) * integral;
}

Load span_load(const Averages *averages, LocalIndex wall, int span) {
    const Face *face = wall_face(averages->problem, wall);
    Primitive s = averages->cells[face->left].state;
    Load load = {scale(s.density * s.theta, face->normal), 0};
    if (steps_on_mesh(averages->clock) > 0)
        record_read(RECORD_OF(averages->walls[wall].load), averages->clock, span, &load);
    return load;
}

// A wall that radiates has the temperature of its mean emission.
double span_wall_theta(const Averages *averages, LocalIndex wall, int span) {
    const Face *face = wall_face(averages->problem, wall);
    Thermal thermal = boundary_at(averages->problem, face->right)->thermal;
    if (thermal == THERMAL_GIVEN || !is_booked(averages, span))
        return given_state(averages->problem, face).theta;
    Contact contact;
    record_read(RECORD_OF(averages->walls[wall].contact), averages->clock, span, &contact);
    return thermal == THERMAL_RADIATIVE ? sqrt(sqrt(greater(contact.warmth, 0))) : contact.warmth;
}

static double span_incident(const Averages *averages, LocalIndex wall, int span) {
    if (steps_on_mesh(averages->clock) == 0)
        return effusion_flux(averages->cells[wall_face(averages->problem, wall)->left].state);
    Contact contact;
    record_read(RECORD_OF(averages->walls[wall].contact), averages->clock, span, &contact);
    return is_booked(averages, span) ? contact.incident : NAN;
}

static WallValues recorded_values(const Averages *averages, LocalIndex wall, int span) {
    const SolverOptions *options = averages->problem->options;
    Primitive stream = options->freestream;
    Load load = span_load(averages, wall, span);
    Vec3 normal = wall_face(averages->problem, wall)->normal,
         shear = tangential(load.traction, normal);
    double pressure = dot(load.traction, normal), dynamic = dynamic_pressure(options),
           theta = span_wall_theta(averages, wall, span), gas_constant = options->gas.gas_constant;
    return (WallValues){
        {pressure, shear.x, shear.y, shear.z, load.heat,
         (pressure - stream.density * stream.theta) / dynamic, norm(shear) / dynamic,
         load.heat / (dynamic * norm(stream.velocity)), theta > 0 ? theta / gas_constant : NAN,
         span_incident(averages, wall, span) *
             cell_gas(averages->problem, wall_face(averages->problem, wall)->left)->gas_constant /
             boltzmann}};
}

static Primitive gas_beside(const Averages *averages, LocalIndex cell, int span) {
    const Cell *own = &averages->cells[cell];
    bool repaired;
    if (span == SPAN_MEAN && averages->clock->averaging.steps > 0)
        return physical_state(averages->problem, cell_mean(averages, cell).conserved, own->state,
                              &repaired);
    return averages->problem->options->local_stepping ? ema_state(averages->problem, own)
                                                      : own->state;
}

// The gas at the wall is that of the cell, less what Maxwell's slip and jump put between the two.
WallValues wall_values(const Averages *averages, LocalIndex wall, int span) {
    const Problem *problem = averages->problem;
    const Face *face = wall_face(problem, wall);
    const Gas *gas = cell_gas(problem, face->left);
    WallValues values = recorded_values(averages, wall, span);
    Primitive s = gas_beside(averages, face->left, span);
    double temperature = values.of[WALL_TEMPERATURE];
    SlipWeights weights = slip_weights(boundary_at(problem, face->right), gas, face_distance(face),
                                       relaxation_time(gas, s), gas->gas_constant * temperature);
    Vec3 slip =
        scale(1 - weights.velocity,
              tangential(subtract(s.velocity, given_state(problem, face).velocity), face->normal));
    values.of[WALL_SLIP_X] = slip.x;
    values.of[WALL_SLIP_Y] = slip.y;
    values.of[WALL_SLIP_Z] = slip.z;
    values.of[WALL_JUMP] = (1 - weights.theta) * (s.theta / gas->gas_constant - temperature);
    return values;
}

Window recent_window(const Averages *averages) {
    double steps = recent_steps(averages->problem->options, steps_on_mesh(averages->clock));
    if (steps_on_mesh(averages->clock) == 0)
        return (Window){WINDOW_INITIAL, 0, 0};
    return averages->problem->options->local_stepping
               ? (Window){WINDOW_MOVING, steps, steps}
               : (Window){WINDOW_LAST_STEP, steps, averages->clock->dt};
}

Window mean_window(const Averages *averages) {
    const Averaging *averaging = &averages->clock->averaging;
    return averaging->steps ? (Window){WINDOW_AVERAGE, (double)averaging->steps, averaging->weight}
                            : recent_window(averages);
}

void wall_mean(const Averages *averages, LocalIndex wall, WallValues *mean, WallValues *error) {
    *mean = wall_values(averages, wall, SPAN_MEAN);
    Vec3 shear = shear_of(mean);
    double batches[WALL_SLIP_X][MAX_BATCHES];
    for (int b = 0; b < averages->clock->averaging.batch_count; b++) {
        WallValues values = recorded_values(averages, wall, b);
        if (norm(shear) > 0) // only the part along the mean shear moves its magnitude
            values.of[WALL_CF] = dot(shear_of(&values), shear) /
                                 (norm(shear) * dynamic_pressure(averages->problem->options));
        for (int v = 0; v < WALL_SLIP_X; v++)
            batches[v][b] = values.of[v];
    }
    for (int v = 0; v < WALL_VALUE_COUNT; v++)
        error->of[v] = v < WALL_SLIP_X ? error_of_mean(averages, batches[v]) : NAN;
}
