#include "output/fields.h"

#include <string.h>

#define WALL_FIELD(name, value, components)                                                        \
    { name, VALUE_FLOAT64, components, offsetof(WallFields, values.of[value]) }

// clang-format off
const Field cell_fields[] = {
    FIELD(CellFields, density, VALUE_FLOAT64, 1),
    FIELD(CellFields, velocity, VALUE_FLOAT64, 3),
    FIELD(CellFields, temperature, VALUE_FLOAT64, 1),
    FIELD(CellFields, pressure, VALUE_FLOAT64, 1),
    FIELD(CellFields, mach, VALUE_FLOAT64, 1),
    FIELD(CellFields, particle_ratio, VALUE_FLOAT64, 1),
    FIELD(CellFields, particle_count, VALUE_FLOAT64, 1),
    FIELD(CellFields, eta, VALUE_FLOAT64, 1),
    FIELD(CellFields, kn_gll, VALUE_FLOAT64, 1),
    FIELD(CellFields, kn_lambda, VALUE_FLOAT64, 1),
    FIELD(CellFields, kn_local, VALUE_FLOAT64, 1),
    FIELD(CellFields, dt_over_tau, VALUE_FLOAT64, 1),
    FIELD(CellFields, volume, VALUE_FLOAT64, 1),
    FIELD(CellFields, switch_count, VALUE_INT64, 1),
    FIELD(CellFields, rank, VALUE_INT64, 1),
    FIELD(CellFields, cell_id, VALUE_INT64, 1),
    {0},
};

const Field running_fields[] = {
    FIELD(RunningFields, running_density, VALUE_FLOAT64, 1),
    FIELD(RunningFields, running_velocity, VALUE_FLOAT64, 3),
    FIELD(RunningFields, running_temperature, VALUE_FLOAT64, 1),
    FIELD(RunningFields, running_particle_ratio, VALUE_FLOAT64, 1),
    FIELD(RunningFields, running_steps, VALUE_FLOAT64, 1),
    {0},
};

const Field particle_fields[] = {
    FIELD(ParticleFields, velocity, VALUE_FLOAT64, 3),
    FIELD(ParticleFields, weight, VALUE_FLOAT64, 1),
    FIELD(ParticleFields, collisionless, VALUE_INT64, 1),
    {0},
};

const Field wall_fields[] = {
    WALL_FIELD("pressure", WALL_PRESSURE, 1),
    WALL_FIELD("shear", WALL_SHEAR_X, 3),
    WALL_FIELD("heat_flux", WALL_HEAT_FLUX, 1),
    WALL_FIELD("cp", WALL_CP, 1),
    WALL_FIELD("cf", WALL_CF, 1),
    WALL_FIELD("ch", WALL_CH, 1),
    WALL_FIELD("temperature", WALL_TEMPERATURE, 1),
    WALL_FIELD("number_flux", WALL_NUMBER_FLUX, 1),
    WALL_FIELD("slip", WALL_SLIP_X, 3),
    WALL_FIELD("temperature_jump", WALL_JUMP, 1),
    FIELD(WallFields, window, VALUE_FLOAT64, 1),
    FIELD(WallFields, boundary, VALUE_INT64, 1),
    FIELD(WallFields, running_pressure, VALUE_FLOAT64, 1),
    FIELD(WallFields, running_shear, VALUE_FLOAT64, 3),
    FIELD(WallFields, running_heat_flux, VALUE_FLOAT64, 1),
    FIELD(WallFields, running_steps, VALUE_FLOAT64, 1),
    {0},
};
// clang-format on

static Observed observed_over(const Solver *solver, LocalIndex cell, MakeupSpan span) {
    const Cell *own = &solver->cells[cell];
    Observed observed = span == MAKEUP_MEAN ? cell_mean(&solver->averages, cell) : own->now;
    if (span == MAKEUP_MOVING) { // the particles' share has no moving average
        observed.particle_density *= own->ema.mass / own->state.density;
        observed.conserved = own->ema;
    }
    return observed;
}

static Gas gas_over(const Solver *solver, LocalIndex cell, MakeupSpan span) {
    Gas gas = solver->options.gas;
    if (solver->options.mixture) {
        Makeup makeup = solver_makeup(solver, cell, span);
        for (int s = 0; s < MAX_SPECIES; s++) // as the mole fractions count them
            makeup.fractions[s] = greater(makeup.fractions[s], 0);
        gas.gas_constant = mixture_gas_constant(solver->options.mixture, makeup.fractions);
        gas.internal_dof = mean_rotational_dof(solver->options.mixture, makeup.fractions);
    }
    return gas;
}

CellFields span_cell_fields(const Solver *solver, LocalIndex cell, MakeupSpan span) {
    const Observed values = observed_over(solver, cell, span), *observed = &values;
    const Gas own = gas_over(solver, cell, span), *gas = &own;
    const Grid *grid = &solver->domain.grid;
    bool repaired;
    Primitive s = solver_state(solver, cell, observed->conserved, &repaired);
    return (CellFields){
        .density = s.density,
        .velocity = s.velocity,
        .temperature = s.theta / gas->gas_constant,
        .pressure = s.density * s.theta,
        .mach = norm(s.velocity) / sound_speed(gas, s.theta),
        .particle_ratio = lesser(observed->particle_density / s.density, 1),
        .particle_count = observed->particle_count,
        .eta = lesser(observed->eta, 1), // an average may round past it
        .kn_gll = observed->knudsen.gll,
        .kn_lambda = observed->knudsen.lambda,
        .kn_local = observed->knudsen.local,
        .dt_over_tau = observed->dt_over_tau,
        .volume = grid->cells[cell].volume,
        .switch_count = solver->cells[cell].switches,
        .rank = solver->domain.team.rank,
        .cell_id = grid->first + cell,
    };
}

static bool averages_outlast(const Solver *solver, double steps) {
    const Averaging *averaging = &solver->clock.averaging;
    return averaging->phase == PHASE_SETTLED && averaging->steps > 0 &&
           (double)averaging->steps >= steps;
}

static double moving_steps(const Solver *solver) {
    return lesser(solver->options.criterion.ema_steps, (double)solver->clock.step);
}

MakeupSpan mean_span(const Solver *solver, bool mean) {
    return mean && solver->clock.averaging.steps > 0 ? MAKEUP_MEAN : MAKEUP_NOW;
}

MakeupSpan running_span(const Solver *solver) {
    return averages_outlast(solver, moving_steps(solver)) ? MAKEUP_MEAN : MAKEUP_MOVING;
}

RunningFields derive_running_fields(const Solver *solver, LocalIndex cell) {
    MakeupSpan span = running_span(solver);
    double steps =
        span == MAKEUP_MEAN ? (double)solver->clock.averaging.steps : moving_steps(solver);
    CellFields f = span_cell_fields(solver, cell, span);
    return (RunningFields){f.density, f.velocity, f.temperature, f.particle_ratio, steps};
}

WallFields derive_wall_fields(const Solver *solver, LocalIndex wall) {
    const Averages *averages = &solver->averages;
    Window recent = recent_window(averages);
    bool averaged = averages_outlast(solver, recent.steps);
    WallValues running = wall_values(averages, wall, averaged ? SPAN_MEAN : SPAN_RECENT);
    return (WallFields){
        .values = wall_values(averages, wall, SPAN_RECENT),
        .window = recent.length,
        .boundary = boundary_of(solver->domain.grid.faces[solver->problem.wall_faces[wall]].right),
        .running_pressure = running.of[WALL_PRESSURE],
        .running_shear = shear_of(&running),
        .running_heat_flux = running.of[WALL_HEAT_FLUX],
        .running_steps = averaged ? mean_window(averages).steps : recent.steps,
    };
}

double field_value(const Field *field, const void *record, int component) {
    const void *values = (const char *)record + field->offset;
    return field->type == VALUE_INT64 ? (double)((const int64_t *)values)[component]
                                      : ((const double *)values)[component];
}

void fields_add(Dataset *dataset, const Field *table, const void *records, size_t record_size,
                bool on_points) {
    size_t count = on_points ? dataset->point_count : dataset->cell_count;
    for (const Field *field = table; field->name; field++) {
        char *values = dataset_add(dataset, field->name, field->type, field->components, on_points);
        size_t size = (size_t)field->components * sizeof(double);
        for (size_t i = 0; i < count; i++)
            memcpy(values + i * size, (const char *)records + i * record_size + field->offset,
                   size);
    }
}
