// Takes the faces that carry any wave through the flux, a batch at a time.
#include "solver/wave/boundary_faces.h"
#include "solver/wave/face_values.h"
#include "solver/wave/inner_faces.h"
#include "solver/wave/shocks.h"

#include <string.h>

typedef struct {
    int count;
    LocalIndex faces[LANES]; // the first again in the lanes that are left
} FaceBatch;

static bool carries_wave(const Wave *wave, const Face *face) {
    const Role *roles = wave->roles;
    return roles[face->left] == ROLE_WAVE ||
           (face->right >= 0 ? roles[face->right] == ROLE_WAVE
                             : boundary_is_open(boundary_at(wave->problem, face->right)));
}

// The next of them from `*next` on, and before `end`. The others have no flux.
static FaceBatch list_faces(Wave *wave, LocalIndex *next, LocalIndex end) {
    const Face *faces = wave->grid->faces;
    FaceBatch batch = {0};
    LocalIndex index = *next;
    for (; index < end && batch.count < LANES; index++) {
        prefetch(&faces[index] + LANES, sizeof(Face));
        if (carries_wave(wave, &faces[index]))
            batch.faces[batch.count++] = index;
        else
            wave->fluxes[index] = (Conserved){0};
    }
    *next = index;
    for (int i = batch.count; i < LANES; i++)
        batch.faces[i] = batch.faces[0];
    return batch;
}

static Conserved viscous_shock_flux(const Wave *wave, const Face *face) {
    Slopes slopes = face->right < 0
                        ? slopes_at_mirror(wave, face)
                        : face_slopes(passage_of(face), &wave->states[face->left].values,
                                      wave->reconstructions[face->left].fit.slope,
                                      &wave->states[face->right].values,
                                      wave->reconstructions[face->right].fit.slope, INFINITY);
    return shock_flux(wave, face, slopes.along);
}

// Through the face's area, given the kinetic flux per unit area. Returns the sum of its parts.
INLINE double store_flux(Wave *wave, LocalIndex index, Conserved flux) {
    const Face *face = &wave->grid->faces[index];
    if (is_in_shock(wave, face))
        flux = conserved_add(flux, 1, viscous_shock_flux(wave, face));
    flux = conserved_scale(face->area, flux);
    wave->fluxes[index] = flux;
    return conserved_sum(flux);
}

static void compute_inner_fluxes(Wave *wave) {
    const Grid *grid = wave->grid;
    LocalIndex next = 0;
    double probe = 0;
    for (FaceBatch batch = list_faces(wave, &next, grid->inner_faces), coming; batch.count > 0;
         batch = coming) {
        COLUMNS(FaceInput, input);
        COLUMNS(Conserved, fluxes);
        coming = list_faces(wave, &next, grid->inner_faces);
        fill_inner(wave, batch.faces, input);
        // A face's left cell has mostly been some earlier face's right.
        for (int i = 0; i < coming.count; i++) {
            prefetch(&wave->reconstructions[grid->faces[coming.faces[i]].right],
                     sizeof(Reconstruction));
            prefetch(&wave->states[grid->faces[coming.faces[i]].right], sizeof(Variables));
        }
        wave_flux_columns(wave->options->gas.internal_dof, input, fluxes);
        for (int i = 0; i < batch.count; i++) {
            Conserved flux;
            LANE_READ(fluxes, i, flux);
            probe += store_flux(wave, batch.faces[i], flux);
        }
    }
    wave->nonfinite_probe += probe;
}

static void compute_boundary_fluxes(Wave *wave) {
    const Grid *grid = wave->grid;
    memset(wave->incident, 0, (size_t)(grid->face_count - grid->inner_faces) * sizeof(double));
    for (LocalIndex next = grid->inner_faces;;) {
        FaceBatch batch = list_faces(wave, &next, grid->face_count);
        if (batch.count == 0)
            return;
        FaceInput inputs[LANES];
        Conserved fluxes[LANES];
        for (int i = 0; i < batch.count; i++)
            fill_boundary(wave, &grid->faces[batch.faces[i]], &inputs[i]);
        for (int i = batch.count; i < LANES; i++)
            inputs[i] = inputs[0];
        wave_flux_batch(wave->options->gas.internal_dof, inputs, fluxes);
        for (int i = 0; i < batch.count; i++)
            wave->nonfinite_probe += store_flux(
                wave, batch.faces[i], reflect(wave, &grid->faces[batch.faces[i]], fluxes[i]));
    }
}

void compute_wave_fluxes(Wave *wave) {
    for (LocalIndex ghost = wave->grid->owned; ghost < wave->grid->total; ghost++)
        wave->roles[ghost] = wave->reconstructions[ghost].role;
    wave->nonfinite_probe = 0;
    compute_inner_fluxes(wave);
    compute_boundary_fluxes(wave);
}
