#include "case/keys.h"

#include "case/atmosphere.h"
#include "solver/solver.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define POSITIVE .least = 0, .most = 1e30, .above_least = true
#define MAGNITUDE .least = 1e-30, .most = 1e30, .above_least = true // its cube must not underflow
#define TEMPERATURE .least = LEAST_TEMPERATURE, .most = 1e30, .above_least = true
#define NOT_NEGATIVE .least = 0, .most = 1e30
#define ANY .least = -1e30, .most = 1e30
#define ANGLE .least = -360, .most = 360
#define FRACTION .least = 0, .most = 1
#define STEPS .least = 0, .most = 1e15

const char *const criterion_names[] = {"adaptive", "kn_l", "kn_gll", "ugkwp", NULL};

const char *const event_names[] = {"repair", "flicker", "particles", "field", NULL};
const char *const reaction_names[] = {"pipelines", "pause", "write", "stop", NULL};

// The limits of keys that can also be steered.
#define PARTICLES .least = 1, .most = 1e6
#define INTERVAL .least = 1, .most = 1e15

// clang-format off
static const Key any_number[] = {{"NAME", KEY_NUMBER, ANY}, {0}};

static const Key by_species[] = {{"SPECIES", KEY_NUMBER, FRACTION}, {0}};

static const Key mesh[] = {
    {"file", KEY_TEXT, "A `.geo`, `.msh`, `.su2` or `.cgns` file, or the `.h5` of `augkwp mesh`"},
    {"body", KEY_TEXT, "In place of `file`, a surface to mesh the gas about: STL, STEP, OBJ, PLY or SPARTA's, or a 2D outline"},
    {"mirror", KEY_CHOICE, "Mesh only the half of a `body` on which this coordinate is positive", .words = WORDS("x", "y", "z")},
    {"adapt", KEY_FLAG, "Refine the mesh until the loads change by less than `time.tolerance`; the default for a `body` that has one", .restart = RESTART_FREE},
    {"cells", KEY_WHOLE, "About how many cells to make, or with `adapt` the most", .least = 100, .most = 1e9, .restart = RESTART_FREE},
    {"parameters", KEY_NAMED, "Numbers for the `DefineConstant` names of a `.geo` file", .keys = any_number},
    {"scale", KEY_NUMBER, "Metres to one unit of the mesh or body; by default the unit that a CGNS or STEP file states, or 1", NULL, MAGNITUDE},
    {"axisymmetric", KEY_FLAG, "Turn a 2D mesh with y >= 0 about the x axis", "false"},
    {0},
};

const char *const mode_rule_names[] = {"equilibrium", "relaxing", "frozen", NULL};
const char *const reaction_rule_names[] = {"none", "park", "tce", NULL};
const char *const rotational_law_names[] = {"parker", "variable", "constant", NULL};
const char *const vibrational_law_names[] = {"millikan_white", "variable", "constant", NULL};

static const Key sparta_files[] = {
    {"species", KEY_TEXT, "The file of its `species` command", .required = true},
    {"vss", KEY_TEXT, "That of `collide vss`", .required = true},
    {"vibration", KEY_TEXT, "The `vibfile` of `species`, for molecules with several modes"},
    {"reactions", KEY_TEXT, "That of `react tce`"},
    {0},
};

static const Key gas[] = {
    {"preset", KEY_CHOICE, "Fills in the keys that are not given. `air5` is a mixture of N2, O2, NO, N and O", .words = WORDS("argon", "nitrogen", "air", "air5")},
    {"gas_constant", KEY_NUMBER, "R, J/(kg K)", MAGNITUDE},
    {"internal_dof", KEY_NUMBER, "Internal degrees of freedom, always in equilibrium", .least = 0, .most = 100},
    {"viscosity", KEY_NUMBER, "Pa s, at `viscosity_temperature`", POSITIVE},
    {"viscosity_temperature", KEY_NUMBER, "K", TEMPERATURE},
    {"omega", KEY_NUMBER, "Viscosity goes as T to this power", .least = 0, .most = 1.5},
    {"prandtl", KEY_NUMBER, "1 is the BGK model, anything else Shakhov's", .least = 0.5, .most = 1.5},
    {"species", KEY_TEXT_LIST, "The species of a mixture: shipped ones, or some of those in `file` or `sparta`"},
    {"file", KEY_TEXT, "A YAML file of species and reactions"},
    {"sparta", KEY_SECTION, "SPARTA's files, from which the data of `species` are read", .keys = sparta_files},
    {"rotation", KEY_CHOICE, "Of a mixture's molecules; `relaxing` if not given", .words = mode_rule_names},
    {"vibration", KEY_CHOICE, "Likewise", .words = mode_rule_names},
    {"rotational_collision_number", KEY_NUMBER, "Z of Jeans's equation, in mean collision times. `variable` and `constant` give the rates of SPARTA's two `relax` styles. The default is `parker`, or `constant` with `sparta`", .least = 0.01, .most = 1e30, .words = rotational_law_names},
    {"vibrational_collision_number", KEY_NUMBER, "The same for Landau and Teller's equation. The default is `millikan_white`, or `constant` with `sparta`", .least = 0.01, .most = 1e30, .words = vibrational_law_names},
    {"reactions", KEY_CHOICE, "Park's two-temperature rates, or those of DSMC's total collision energy model. The default is the first of them that the preset or the files hold", .words = reaction_rule_names},
    {0},
};

#define STATE(AMOUNT) {                                                                          \
    {"temperature", KEY_NUMBER, "K", TEMPERATURE},                                               \
    {"density", KEY_NUMBER, "kg/m3", AMOUNT},                                                    \
    {"pressure", KEY_NUMBER, "Pa", AMOUNT},                                                      \
    {"number_density", KEY_NUMBER, "1/m3", AMOUNT},                                              \
    {"knudsen", KEY_NUMBER, "The mean free path over `reference.length`", POSITIVE},             \
    {"altitude", KEY_NUMBER, "m: the density and temperature of the US Standard Atmosphere 1976", .least = 0, .most = HIGHEST_ALTITUDE}, \
    {"composition", KEY_NAMED, "The mole fractions of a mixture's species", .keys = by_species}, \
    {"rotational_temperature", KEY_NUMBER, "K, of a real gas; `temperature` if not given", TEMPERATURE}, \
    {"vibrational_temperature", KEY_NUMBER, "Likewise", TEMPERATURE},                            \
    {"mach", KEY_NUMBER, "The speed over that of sound", .least = 0, .most = 1000},              \
    {"speed", KEY_NUMBER, "m/s", NOT_NEGATIVE},                                                  \
    {"velocity", KEY_VECTOR, "m/s", ANY},                                                        \
    {"angle_of_attack", KEY_NUMBER, "Degrees from +x toward `reference.up`: the direction of `mach` or `speed`", "0", ANGLE}, \
    {"sideslip", KEY_NUMBER, "Degrees from there toward the third axis", "0", ANGLE},            \
    {0},                                                                                         \
}

static const Key state[] = STATE(POSITIVE), starting_state[] = STATE(NOT_NEGATIVE);

static const Key reference[] = {
    {"length", KEY_NUMBER, "Of Kn, Re and the moment coefficient, m", "1", MAGNITUDE},
    {"area", KEY_NUMBER, "Of the coefficients, for the mesh as given: a half model has half the area, a planar one m2 a metre", "1", MAGNITUDE},
    {"moment_center", KEY_VECTOR, "m", "[0, 0, 0]", ANY},
    {"up", KEY_CHOICE, "The axis of the angle of attack and of lift; y if not given", .words = WORDS("y", "z")},
    {0},
};

static const Key cll[] = {
    {"normal_energy", KEY_NUMBER, "The accommodation of the energy of motion across the wall", .required = true, FRACTION},
    {"tangential_momentum", KEY_NUMBER, "That of momentum along it", FRACTION},
    {"tangential_energy", KEY_NUMBER, "Or that of the energy of motion along it", FRACTION},
    {"internal_energy", KEY_NUMBER, "That of internal energy", "1", FRACTION},
    {0},
};

static const Key boundary[] = {
    {"type", KEY_CHOICE, "What the boundary does", .required = true, .words = boundary_type_names},
    {"temperature", KEY_NUMBER, "K. A wall's may be a formula, or follow from its balance of heat; a vessel's is the total temperature", TEMPERATURE,
     .takes_formulas = true, .words = WORDS("adiabatic", "radiative")},
    {"velocity", KEY_VECTOR, "Of a wall, m/s, which may hold formulas; only the part along it counts. At rest if not given", ANY, .takes_formulas = true},
    {"accommodation", KEY_NUMBER, "The fraction that a wall reflects diffusely; 1 if not given", FRACTION},
    {"cll", KEY_SECTION, "Makes a wall scatter as by Cercignani, Lampis and Lord", .keys = cll},
    {"emissivity", KEY_NUMBER, "Of a radiative wall", FRACTION, .above_least = true},
    {"catalysis", KEY_NAMED, "The chance that an atom recombines on a wall, for all species or for each; 0 if not given", .keys = by_species, .takes_one = true},
    {"composition", KEY_NAMED, "The mole fractions of the mixture in a vessel", .keys = by_species},
    {"pressure", KEY_NUMBER, "The total pressure of a reservoir, or the back pressure of an outlet, Pa", NOT_NEGATIVE},
    {"mass_flow", KEY_NUMBER, "Into the gas through an inlet, for the mesh as given, kg/s", MAGNITUDE},
    {"state", KEY_SECTION, "What a far field lets in; the free stream if not given", .words = WORDS("freestream"), .keys = state},
    {"partner", KEY_TEXT, "The other half of a periodic pair, which needs no entry of its own"},
    {0},
};

static const Key method[] = {
    {"criterion", KEY_CHOICE, "Where particles are used: by our criterion, by one of the paper's two, or everywhere", "adaptive", .words = criterion_names, .restart = RESTART_TRANSIENT},
    {"particles_per_cell", KEY_WHOLE, "N_ref: the particles of a cell that has no wave. `auto` is 100, or each cell's own number in an accelerated run with a stream and a tolerance", "auto", PARTICLES, .words = WORDS("auto"), .restart = RESTART_AVERAGES},
    {"transient_particles", KEY_WHOLE, "N_ref until shortly before averaging starts, with local stepping only", "20", PARTICLES, .restart = RESTART_FREE},
    {"accelerator", KEY_FLAG, "With local stepping, leap toward the steady state by solving for its slow part", "true", .restart = RESTART_FREE},
    {"cfl", KEY_NUMBER, "The Courant number", "0.8", .least = 0, .most = 1, .above_least = true, .restart = RESTART_AVERAGES},
    {"seed", KEY_WHOLE, "Of the random numbers", "1", STEPS, .restart = RESTART_FREE},
    {"fast_particle_relaxation", KEY_FLAG, "Fast particles collide sooner, which shortens the hot precursor of strong shocks", "false", .restart = RESTART_TRANSIENT},
    {"kn_ref", KEY_NUMBER, "Kn_ref: the local Knudsen number above which particles are used", "0.01", POSITIVE, .restart = RESTART_TRANSIENT},
    {"c", KEY_NUMBER, "C: the length in Kn_lambda, in cell sizes", "20", POSITIVE, .restart = RESTART_TRANSIENT},
    {"n_ema", KEY_NUMBER, "N_EMA: the steps that the moving averages span", "100", .least = 1, .most = 1e9, .restart = RESTART_AVERAGES},
    {"stop_on_repair", KEY_FLAG, "Fail at the first state that is not physical, and explain it", "false", .restart = RESTART_FREE},
    {0},
};

static const Key time[] = {
    {"stepping", KEY_CHOICE, "`local` gives each cell its own dt. It is far sooner steady, but only the steady state means anything. It is the default for a `mesh.body` with a tolerance", "global", .words = WORDS("global", "local"), .restart = RESTART_AVERAGES},
    {"steps", KEY_WHOLE, "Stop at this step", STEPS},
    {"end_time", KEY_NUMBER, "Stop at this time, s; with global stepping only", POSITIVE},
    {"tolerance", KEY_NUMBER, "Stop when every wall's drag and heat, and every vessel's mass flow, are known to this fraction of the largest, at 95% confidence and with what is left of the transient", .least = 0, .most = 1, .above_least = true},
    {"average_from", KEY_WHOLE, "A step, or wait until loads and wake no longer drift, which is the default with a tolerance", STEPS, .words = WORDS("auto")},
    {"wall_limit", KEY_NUMBER, "Seconds after which the run stops with a checkpoint", POSITIVE},
    {0},
};

static const Key output[] = {
    {"every", KEY_WHOLE, "Steps between VTU files. The first and last step are always written", "0", STEPS},
    {"history_every", KEY_WHOLE, "Steps between rows of `history.csv` and of the probes", "10", INTERVAL},
    {"checkpoint_every", KEY_WHOLE, "Steps between checkpoints. One is always written at the end", "0", STEPS},
    {"max_particles", KEY_WHOLE, "The most particles in a VTU file", "100000", STEPS},
    {0},
};

static const Key slice[] = {
    {"normal", KEY_CHOICE, "The axis across the slice; by default the one that is neither x nor up", .words = WORDS("x", "y", "z")},
    {"at", KEY_NUMBER, "Its place along that axis, m; through the body if not given", ANY},
    {0},
};

static const Key picture[] = {
    {"field", KEY_TEXT, "What the first panel shows"},
    {"range", KEY_NUMBERS, "The two ends of that panel's scale", .count = 2, ANY},
    {"log", KEY_FLAG, "Whether that scale is logarithmic"},
    {"view", KEY_NUMBERS, "Left, right, bottom and top of what is shown, m", .count = 4, ANY},
    {"slice", KEY_SECTION, "Where a 3D case is cut", .keys = slice},
    {"line", KEY_NUMBERS, "x, y and z of the start of `stagnation_line`, then of its end, m", .count = 6, ANY},
    {"mean", KEY_FLAG, "Whether to show running means; by default unless there is a `time.end_time`"},
    {"orbit", KEY_WHOLE, "The frames of `overview`'s orbit about a 3D case; 72 if not given", .least = 0, .most = 3600},
    {"size", KEY_NUMBERS, "Width and height in pixels; 1280 by 720 if not given", .count = 2, .least = 200, .most = 8192},
    {0},
};

static const Key any_picture[] = {{"NAME", KEY_SECTION, .keys = picture}, {0}};

static const Key insitu[] = {
    {"every", KEY_WHOLE, "Steps between calls; 0 is off", "100", STEPS},
    {"scripts", KEY_TEXT_LIST, "Shipped names, or paths", "[overview]"},
    {"options", KEY_NAMED, "How each shipped pipeline draws, under its name or under `all`", .keys = any_picture},
    {"max_particles", KEY_WHOLE, "The most particles in the `particles` channel", "100000", STEPS},
    {"live", KEY_TEXT, "HOST:PORT at which ParaView listens", "off", .words = WORDS("off")},
    {"ranks", KEY_WHOLE, "How many of the ranks only render", "0", .least = 0, .most = 1e6},
    {"when_behind", KEY_CHOICE, "What the solver does when those ranks are two frames behind", "wait", .words = WORDS("wait", "drop")},
    {"patience", KEY_NUMBER, "The seconds that they may take over one call before they are given up", "600", POSITIVE},
    {"backend", KEY_CHOICE, "The module to load; `auto` takes the first that is there", "auto", .words = WORDS("auto", "paraview", "catalyst2")},
    {0},
};

static const Key probe[] = {
    {"position", KEY_VECTOR, "m", .required = true, ANY},
    {0},
};

static const Key trigger[] = {
    {"event", KEY_CHOICE, "What is watched", .required = true, .words = event_names},
    {"field", KEY_TEXT, "The cell field, for the event `field`"},
    {"above", KEY_NUMBER, "The upper bound", ANY},
    {"below", KEY_NUMBER, "The lower bound", ANY},
    {"action", KEY_CHOICE, "What is done", "pipelines", .words = reaction_names},
    {"spacing", KEY_WHOLE, "The fewest steps between two firings", "100", STEPS},
    {0},
};

static const Key any_boundary[] = {{"NAME", KEY_SECTION, .keys = boundary}, {0}};
static const Key any_probe[] = {{"NAME", KEY_SECTION, .keys = probe}, {0}};
static const Key any_trigger[] = {{"NAME", KEY_SECTION, .keys = trigger}, {0}};

static const Key sections[] = {
    {"mesh", KEY_SECTION, "The cells", .required = true, .keys = mesh, .restart = RESTART_REFUSED},
    {"gas", KEY_SECTION, "The one gas", .required = true, .keys = gas, .restart = RESTART_REFUSED},
    {"freestream", KEY_SECTION, "The state of the stream; an internal flow needs none", .keys = state, .restart = RESTART_TRANSIENT},
    {"reference", KEY_SECTION, "The sizes that numbers and coefficients are made with", "{}", .keys = reference, .restart = RESTART_FREE},
    {"initial", KEY_SECTION, "The starting state, which may hold formulas; or the path of another run's checkpoint", "freestream",
     .takes_formulas = true, .takes_checkpoint = true, .words = WORDS("freestream", "empty", "vacuum"), .keys = starting_state, .restart = RESTART_FREE},
    {"boundaries", KEY_NAMED, "An entry for each boundary of the mesh, under its name or number", .required = true, .keys = any_boundary, .restart = RESTART_TRANSIENT},
    {"method", KEY_SECTION, "The scheme's settings", "{}", .keys = method},
    {"time", KEY_SECTION, "How to step, when to average and when to stop", .required = true, .keys = time, .restart = RESTART_FREE},
    {"output", KEY_SECTION, "How often files are written", "{}", .keys = output, .restart = RESTART_FREE},
    {"insitu", KEY_SECTION, "Catalyst; without this section ParaView is not loaded", .keys = insitu, .restart = RESTART_FREE},
    {"probes", KEY_NAMED, "Cells to record, each under a name", .keys = any_probe, .restart = RESTART_FREE},
    {"triggers", KEY_NAMED, "Events to act on, each under a name", .keys = any_trigger, .restart = RESTART_FREE},
    {"steering", KEY_TEXT, "A steering log to replay", .restart = RESTART_FREE},
    {0},
};

static const Key command[] = {
    {"kn_ref", KEY_NUMBER, POSITIVE},
    {"c", KEY_NUMBER, POSITIVE},
    {"criterion", KEY_CHOICE, .words = criterion_names},
    {"particles_per_cell", KEY_WHOLE, PARTICLES},
    {"output_every", KEY_WHOLE, STEPS},
    {"history_every", KEY_WHOLE, INTERVAL},
    {"checkpoint_every", KEY_WHOLE, STEPS},
    {"insitu_every", KEY_WHOLE, STEPS},
    {"write", KEY_FLAG},
    {"checkpoint", KEY_FLAG},
    {"stop", KEY_FLAG},
    {"pause", KEY_FLAG},
    {"probe", KEY_WHOLE, .least = 1, .most = 1e6},
    {"x", KEY_NUMBER, ANY},
    {"y", KEY_NUMBER, ANY},
    {"z", KEY_NUMBER, ANY},
    {"step", KEY_WHOLE, STEPS},
    {0},
};
// clang-format on

const Key case_keys = {"case", KEY_SECTION, "A case of augkwp", .keys = sections};
const Key command_keys = {"command", KEY_SECTION, .keys = command};
