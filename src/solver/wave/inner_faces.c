#include "solver/wave/inner_faces.h"

#include "solver/wave/face_values.h"
#include "solver/wave/reconstruction.h"
#include "solver/wave/shocks.h"

// As in a Face, from its normal on.
typedef struct {
    Vec3 normal;
    double area;
    Vec3 from_left, from_right;
} FaceShape;

_Static_assert(offsetof(Face, from_right) - offsetof(Face, normal) ==
                   offsetof(FaceShape, from_right),
               "a FaceShape is read from a Face");

typedef struct {
    COLUMNS(Variables, values);
    COLUMNS(Fit, fit);
} SideColumns;

// One lane of those.
typedef struct {
    Variables values;
    Fit fit;
} CellView;

INLINE CellView view_at(SideColumns *side, int lane) {
    CellView view;
    LANE_READ(side->values, lane, view.values);
    LANE_READ(side->fit, lane, view.fit);
    return view;
}

static void gather_side(const Wave *wave, const LocalIndex cells[LANES],
                        const LocalIndex others[LANES], SideColumns *restrict side,
                        Column *restrict wave_side) {
    Sources states, reconstructions;
    for (int i = 0; i < LANES; i++) {
        states.of[i] = &wave->states[cells[i]];
        reconstructions.of[i] = &wave->reconstructions[cells[i]];
    }
    columns_gather(side->values, &states, COLUMN_OF(HaloState, values), DOUBLES_IN(Variables));
    columns_gather(side->fit, &reconstructions, COLUMN_OF(Reconstruction, fit), DOUBLES_IN(Fit));
    columns_gather(wave_side, &reconstructions, COLUMN_OF(Reconstruction, wave),
                   DOUBLES_IN(WaveSide));
    for (int i = 0; i < LANES; i++) {
        if (!converts(wave, cells[i], others[i]))
            continue;
        WaveSide own = wave->reconstructions[cells[i]].wave;
        withhold(&own, wave->reconstructions[cells[i]].convertible);
        LANE_WRITE(wave_side, i, own);
    }
}

static __attribute__((noinline)) void
find_states(Column *restrict geometry, const double *restrict smoothness,
            SideColumns *restrict left, SideColumns *restrict right, Column *restrict input) {
    for (int i = 0; i < LANES; i++) {
        FaceShape face;
        LANE_READ(geometry, i, face);
        CellView l = view_at(left, i), r = view_at(right, i);
        Variables term = curvature_term(smoothness[i], subtract(face.from_left, face.from_right),
                                        &l.fit, &r.fit);
        Primitive on_left = curved_state(&l.values, &l.fit, face.from_left, &term),
                  on_right = curved_state(&r.values, &r.fit, face.from_right, &term);
        LANE_WRITE(input + COLUMN_OF(FaceInput, left.state), i, on_left);
        LANE_WRITE(input + COLUMN_OF(FaceInput, right.state), i, on_right);
        LANE_WRITE(input + COLUMN_OF(FaceInput, normal), i, face.normal);
    }
}

// For the gas's own stress. Where the limiter acts, as in the corner under a lid, the slopes are
// not those at the face, and friction would drive the gas faster than all its neighbours.
static __attribute__((noinline)) void
find_rates(Column *restrict geometry, double slow_speed_squared, SideColumns *restrict left,
           SideColumns *restrict right, Column *restrict rates) {
    for (int i = 0; i < LANES; i++) {
        FaceShape face;
        LANE_READ(geometry, i, face);
        CellView l = view_at(left, i), r = view_at(right, i);
        Passage passage = {face.normal, subtract(face.from_left, face.from_right),
                           fabs(dot(face.from_left, face.normal)) +
                               fabs(dot(face.from_right, face.normal))};
        double kept = lesser(l.fit.limiter.speed, r.fit.limiter.speed),
               theta = (l.values.of[THETA] + r.values.of[THETA]) / 2;
        Slopes slopes =
            face_slopes(passage, &l.values, l.fit.slope, &r.values, r.fit.slope,
                        square(square(square(kept))) * lesser(slow_speed_squared, theta));
        NonEquilibrium rate = slope_nonequilibrium(slopes.along);
        LANE_WRITE(rates, i, rate);
    }
}

void fill_inner(const Wave *wave, const LocalIndex faces[LANES], Column *restrict input) {
    Sources sources;
    LocalIndex lefts[LANES], rights[LANES];
    _Alignas(CACHE_LINE) Column smoothness;
    for (int i = 0; i < LANES; i++) {
        const Face *face = sources.of[i] = &wave->grid->faces[faces[i]];
        lefts[i] = face->left;
        rights[i] = face->right;
        smoothness[i] = is_in_shock(wave, face) ? 0 : face->smoothness;
        input[COLUMN_OF(FaceInput, least_z)][i] = least_z_at(face);
    }
    COLUMNS(FaceShape, geometry);
    SideColumns left, right;
    columns_gather(geometry, &sources, COLUMN_OF(Face, normal), DOUBLES_IN(FaceShape));
    gather_side(wave, lefts, rights, &left, input + COLUMN_OF(FaceInput, left.wave));
    gather_side(wave, rights, lefts, &right, input + COLUMN_OF(FaceInput, right.wave));
    find_states(geometry, smoothness, &left, &right, input);
    find_rates(geometry, wave->slow_speed_squared, &left, &right,
               input + COLUMN_OF(FaceInput, rate));
}
