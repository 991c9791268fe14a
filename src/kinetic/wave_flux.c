// Each loop below runs over the faces of a batch and vectorises; the special functions are taken
// between the loops.
#include "kinetic/wave_flux.h"

// load_state(), load_perturbation() and store() spell these members out.
_Static_assert(sizeof(Conserved) == 5 * sizeof(double) && sizeof(Primitive) == sizeof(Conserved) &&
                   sizeof(MaxwellianPerturbation) == sizeof(Conserved) &&
                   sizeof(NonEquilibrium) == 9 * sizeof(double),
               "a further variable belongs in the side arrays of solver/state.h");

#define COLUMN(member) COLUMN_OF(FaceInput, member)

// The arguments and values of erfc and exp for one state of each face.
typedef struct {
    Column thermal_speed, speed, erfc_argument, exp_argument, erfc, exp;
} HalfRanges;

INLINE Vec3 load_vector(Column *c, int i) {
    return (Vec3){c[0][i], c[1][i], c[2][i]};
}
INLINE Primitive load_state(Column *c, int i) {
    return (Primitive){c[0][i], load_vector(c + 1, i), c[4][i]};
}
INLINE MaxwellianPerturbation load_perturbation(Column *c, int i) {
    return (MaxwellianPerturbation){c[0][i], load_vector(c + 1, i), c[4][i]};
}

INLINE NonEquilibrium load_nonequilibrium(Column *c, int i) {
    return (NonEquilibrium){{c[0][i], c[1][i], c[2][i], c[3][i], c[4][i], c[5][i]},
                            load_vector(c + 6, i)};
}

INLINE void store(Column *c, int i, double first, Vec3 middle, double last) {
    c[0][i] = first;
    c[1][i] = middle.x;
    c[2][i] = middle.y;
    c[3][i] = middle.z;
    c[4][i] = last;
}

INLINE HalfRange load_half(const HalfRanges *h, int i) {
    return (HalfRange){h->thermal_speed[i], h->speed[i], h->erfc[i] / 2,
                       h->exp[i] * (1 / sqrt(2 * M_PI))};
}

static void find_halves(Column *restrict state, Column *restrict normal, double direction,
                        HalfRanges *restrict h) {
    for (int i = 0; i < LANES; i++) {
        Primitive g = load_state(state, i);
        h->thermal_speed[i] = sqrt(g.theta);
        h->speed[i] = direction * dot(g.velocity, load_vector(normal, i)) / h->thermal_speed[i];
        // Beyond this the tail is below 1e-32, and the library would take its slow path.
        double bounded = clamp(h->speed[i], -12, 12);
        h->erfc_argument[i] = -bounded * M_SQRT1_2;
        h->exp_argument[i] = -bounded * bounded / 2;
    }
    vector_erfc(LANES, h->erfc_argument, h->erfc);
    vector_exp(LANES, h->exp_argument, h->exp);
}

INLINE Primitive load_advanced(Column *own, int i) {
    return perturbed_state(load_state(own + COLUMN(left.state), i),
                           load_perturbation(own + COLUMN(left.wave.advance), i));
}

static void find_interface(double dof, Column *restrict in, Column *restrict interface) {
    double gamma = (dof + 5) / (dof + 3);
    for (int i = 0; i < LANES; i++) {
        Primitive g = interface_state(gamma, load_advanced(in + COLUMN(left), i),
                                      load_advanced(in + COLUMN(right), i),
                                      load_vector(in + COLUMN(normal), i), in[COLUMN(least_z)][i]);
        store(interface, i, g.density, g.velocity, g.theta);
    }
}

// Adds what one side sends: direction is 1 for the left side and -1 for the right.
static void add_side(double dof, Column *restrict in, size_t side, double direction,
                     const HalfRanges *restrict own_half, Column *restrict interface,
                     const HalfRanges *restrict interface_half, Column *restrict flux) {
    Column *own = in + side; // the columns of the left side, shifted
    for (int i = 0; i < LANES; i++) {
        Vec3 normal = scale(direction, load_vector(in + COLUMN(normal), i));
        Conserved sent =
            half_flux(dof, load_state(own + COLUMN(left.state), i),
                      load_perturbation(own + COLUMN(left.wave.free_part), i),
                      load_nonequilibrium(own + COLUMN(left.wave.free_nonequilibrium), i), normal,
                      load_half(own_half, i));
        Conserved maxwellian =
            conserved_scale(own[COLUMN(left.wave.free_part.density)][i],
                            maxwellian_half_flux(dof, load_state(own + COLUMN(left.state), i),
                                                 normal, load_half(own_half, i)));
        sent = conserved_add(
            sent, -own[COLUMN(left.wave.is_whole)][i] * unrealisable_fraction(sent, maxwellian),
            conserved_add(sent, -1, maxwellian));

        NonEquilibrium rate = load_nonequilibrium(in + COLUMN(rate), i);
        NonEquilibrium viscous = {
            symmetric_scale(own[COLUMN(left.wave.stress_time)][i], rate.stress),
            scale(own[COLUMN(left.wave.heat_flux_time)][i], rate.heat_flux)};
        HalfRange half = load_half(interface_half, i);
        half.speed *= direction;
        half.cdf = (1 - direction) / 2 + direction * half.cdf;
        sent = conserved_add(sent, 1,
                             half_flux(dof, load_state(interface, i),
                                       (MaxwellianPerturbation){
                                           .density = own[COLUMN(left.wave.equilibrium_weight)][i]},
                                       viscous, normal, half));

        Conserved sum = {flux[0][i], load_vector(flux + 1, i), flux[4][i]};
        sum = conserved_add(sum, direction, sent);
        store(flux, i, sum.mass, sum.momentum, sum.energy);
    }
}

void wave_flux_columns(double internal_dof, Column *restrict faces, Column *restrict flux) {
    COLUMNS(Primitive, interface);
    _Alignas(64) HalfRanges left, right, middle;
    find_halves(faces + COLUMN(left.state), faces + COLUMN(normal), 1, &left);
    find_halves(faces + COLUMN(right.state), faces + COLUMN(normal), -1, &right);
    find_interface(internal_dof, faces, interface);
    find_halves(interface, faces + COLUMN(normal), 1, &middle);
    columns_clear(flux, DOUBLES_IN(Conserved));
    add_side(internal_dof, faces, COLUMN(left), 1, &left, interface, &middle, flux);
    add_side(internal_dof, faces, COLUMN(right), -1, &right, interface, &middle, flux);
}

void wave_flux_batch(double internal_dof, const FaceInput faces[restrict LANES],
                     Conserved flux[restrict LANES]) {
    COLUMNS(FaceInput, in);
    COLUMNS(Conserved, out);
    Sources sources;
    for (int i = 0; i < LANES; i++)
        sources.of[i] = &faces[i];
    columns_gather(in, &sources, 0, DOUBLES_IN(FaceInput));
    wave_flux_columns(internal_dof, in, out);
    for (int i = 0; i < LANES; i++)
        LANE_READ(out, i, flux[i]);
}
