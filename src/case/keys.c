#include "case/keys.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define POSITIVE .least = 0, .most = 1e30, .above_least = true
#define NOT_NEGATIVE .least = 0, .most = 1e30
#define ANY .least = -1e30, .most = 1e30
#define STEPS .least = 0, .most = 1e15

const char *const criterion_names[] = {"adaptive", "kn_l", "kn_gll", "ugkwp", NULL};
const char *const boundary_type_names[] = {"wall", "farfield", "outflow", "symmetry",
                                           "axis", "periodic", NULL};

// clang-format off
static const Key any_number[] = {{"NAME", KEY_NUMBER, ANY}, {0}};

static const Key mesh[] = {
    {"file", KEY_TEXT, .required = true},
    {"parameters", KEY_NAMED, .keys = any_number},
    {"scale", KEY_NUMBER, "1", POSITIVE},
    {"axisymmetric", KEY_FLAG, .fallback = "false"},
    {0},
};

static const Key gas[] = {
    {"preset", KEY_CHOICE, .words = WORDS("argon", "nitrogen", "air")},
    {"gas_constant", KEY_NUMBER, POSITIVE},
    {"internal_dof", KEY_NUMBER, .least = 0, .most = 100},
    {"viscosity", KEY_NUMBER, POSITIVE},
    {"viscosity_temperature", KEY_NUMBER, POSITIVE},
    {"omega", KEY_NUMBER, .least = 0, .most = 1.5},
    {"prandtl", KEY_NUMBER, .least = 0.5, .most = 1.5},
    {0},
};

static const Key state[] = {
    {"temperature", KEY_NUMBER, .required = true, POSITIVE},
    {"density", KEY_NUMBER, POSITIVE},
    {"pressure", KEY_NUMBER, POSITIVE},
    {"number_density", KEY_NUMBER, POSITIVE},
    {"knudsen", KEY_NUMBER, POSITIVE},
    {"mach", KEY_NUMBER, .least = 0, .most = 1000},
    {"speed", KEY_NUMBER, NOT_NEGATIVE},
    {"velocity", KEY_VECTOR, ANY},
    {"angle_of_attack", KEY_NUMBER, "0", .least = -360, .most = 360},
    {0},
};

static const Key reference[] = {
    {"length", KEY_NUMBER, "1", POSITIVE},
    {"area", KEY_NUMBER, "1", POSITIVE},
    {"moment_center", KEY_VECTOR, "[0, 0, 0]", ANY},
    {0},
};

static const Key boundary[] = {
    {"type", KEY_CHOICE, .required = true, .words = boundary_type_names},
    {"temperature", KEY_NUMBER, POSITIVE},
    {"velocity", KEY_VECTOR, ANY},
    {"accommodation", KEY_NUMBER, .least = 0, .most = 1},
    {"state", KEY_SECTION, .words = WORDS("freestream"), .keys = state},
    {"partner", KEY_TEXT, .required = false},
    {0},
};

static const Key any_boundary[] = {{"NAME", KEY_SECTION, .keys = boundary}, {0}};

static const Key method[] = {
    {"criterion", KEY_CHOICE, "adaptive", .words = criterion_names},
    {"particles_per_cell", KEY_WHOLE, "100", .least = 1, .most = 1e6},
    {"transient_particles", KEY_WHOLE, "20", .least = 1, .most = 1e6},
    {"cfl", KEY_NUMBER, "0.8", .least = 0, .most = 1, .above_least = true},
    {"seed", KEY_WHOLE, "1", STEPS},
    {"fast_particle_relaxation", KEY_FLAG, .fallback = "false"},
    {"kn_ref", KEY_NUMBER, "0.01", POSITIVE},
    {"c", KEY_NUMBER, "20", POSITIVE},
    {"n_ema", KEY_NUMBER, "100", .least = 1, .most = 1e9},
    {0},
};

static const Key time[] = {
    {"stepping", KEY_CHOICE, "global", .words = WORDS("global", "local")},
    {"steps", KEY_WHOLE, STEPS},
    {"end_time", KEY_NUMBER, POSITIVE},
    {"tolerance", KEY_NUMBER, .least = 0, .most = 1, .above_least = true},
    {"average_from", KEY_WHOLE, STEPS, .words = WORDS("auto")},
    {"wall_limit", KEY_NUMBER, POSITIVE},
    {0},
};

static const Key output[] = {
    {"every", KEY_WHOLE, "0", STEPS},
    {"history_every", KEY_WHOLE, "10", .least = 1, .most = 1e15},
    {"checkpoint_every", KEY_WHOLE, "0", STEPS},
    {"max_particles", KEY_WHOLE, "100000", STEPS},
    {0},
};

static const Key insitu[] = {
    {"every", KEY_WHOLE, "100", STEPS},
    {"scripts", KEY_TEXT_LIST, .fallback = "[overview]"},
    {"max_particles", KEY_WHOLE, "100000", STEPS},
    {"live", KEY_CHOICE, "off", .words = WORDS("off")},
    {0},
};

static const Key sections[] = {
    {"mesh", KEY_SECTION, .required = true, .keys = mesh},
    {"gas", KEY_SECTION, .required = true, .keys = gas},
    {"freestream", KEY_SECTION, .keys = state},
    {"reference", KEY_SECTION, "{}", .keys = reference},
    {"initial", KEY_SECTION, "freestream", .takes_formulas = true, .words = WORDS("freestream"), .keys = state},
    {"boundaries", KEY_NAMED, .required = true, .keys = any_boundary},
    {"method", KEY_SECTION, "{}", .keys = method},
    {"time", KEY_SECTION, .required = true, .keys = time},
    {"output", KEY_SECTION, "{}", .keys = output},
    {"insitu", KEY_SECTION, .keys = insitu},
    {0},
};
// clang-format on

const Key case_keys = {"case", KEY_SECTION, .keys = sections};
