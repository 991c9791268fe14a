// Gathers the faces into batches for the wave flux, and applies the boundary conditions.
#include "solver/work.h"

// Leaves the wave what does not cross the face as particles.
static void withhold(WaveSide *wave, double converted) {
    double kept = 1 - converted;
    Shift *shift = &wave->free_shift;
    *shift = (Shift){kept * shift->weight, scale(kept, shift->velocity), kept * shift->heating};
    wave->free_distortion = (Distortion){symmetric_scale(kept, wave->free_distortion.strain),
                                         scale(kept, wave->free_distortion.conduction)};
}

INLINE void fill_side(const Work *work, LocalIndex cell, Vec3 offset, FaceSide *side) {
    side->state = state_at(work, cell, offset);
    side->wave = work->reconstructions[cell].wave;
}

// The mean of two cells' slopes, corrected to the difference across the face so that neighbours
// cannot decouple.
INLINE Distortion face_rate(const Face *face, const Variables *left, const Variables left_slope[3],
                            const Variables *right, const Variables right_slope[3]) {
    Vec3 span = face_span(face);
    double across = dot(span, face->normal);
    if (across * fabs(across) < 0.01 * dot(span, span)) // a face that is nearly along the span
        across = 0.1 * norm(span);
    Vec3 lever = scale(1 / across, face->normal);
    Variables slope[3];
#pragma omp simd
    for (int k = 0; k < VARIABLES; k++) {
        double x = (left_slope[0].of[k] + right_slope[0].of[k]) / 2,
               y = (left_slope[1].of[k] + right_slope[1].of[k]) / 2;
        double z = (left_slope[2].of[k] + right_slope[2].of[k]) / 2;
        double missing = right->of[k] - left->of[k] - (span.x * x + span.y * y + span.z * z);
        slope[0].of[k] = x + missing * lever.x;
        slope[1].of[k] = y + missing * lever.y;
        slope[2].of[k] = z + missing * lever.z;
    }
    return slope_distortion(slope);
}

static void fill_inner(const Work *work, const Face *face, FaceInput *input) {
    const Reconstruction *left = &work->reconstructions[face->left],
                         *right = &work->reconstructions[face->right];
    fill_side(work, face->left, face->from_left, &input->left);
    fill_side(work, face->right, face->from_right, &input->right);
    if (converts(work, face->left, face->right))
        withhold(&input->left.wave, left->convertible);
    if (converts(work, face->right, face->left))
        withhold(&input->right.wave, right->convertible);
    input->rate = face_rate(face, &work->views[face->left].values, left->slope,
                            &work->views[face->right].values, right->slope);
    input->normal = face->normal;
}

static void fill_boundary(const Solver *solver, const Face *face, FaceInput *input) {
    const Work *work = solver->work;
    const Variables *slope = work->reconstructions[face->left].slope;
    fill_side(work, face->left, face->from_left, &input->left);
    input->normal = face->normal;
    if (boundary_is_open(solver_boundary(solver, face->right))) {
        double converted;
        input->right = open_ghost(solver, face, &converted);
        withhold(&input->right.wave, converted);
        input->rate = slope_distortion(slope);
        return;
    }
    // The mirror image shapes g0 but sends nothing: the result is the flux that arrives.
    input->right = (FaceSide){.state = input->left.state};
    input->right.state.velocity = mirror(input->left.state.velocity, face->normal);
    Variables at_wall = boundary_values(solver, face->left, face);
    input->rate = face_rate(face, &work->views[face->left].values, slope, &at_wall, slope);
}

static Conserved reflect(const Solver *solver, const Face *face, Conserved incident) {
    const Boundary *boundary = solver_boundary(solver, face->right);
    if (boundary_is_open(boundary))
        return incident;
    return wall_flux(solver->options.gas.internal_dof, incident, face->normal,
                     tangential(boundary->state.velocity, face->normal), boundary->state.theta,
                     boundary->accommodation);
}

void compute_wave_fluxes(Solver *solver) {
    const Grid *grid = &solver->domain.grid;
    FaceInput inputs[FLUX_BATCH];
    Conserved fluxes[FLUX_BATCH];
    for (LocalIndex first = 0; first < grid->face_count; first += FLUX_BATCH) {
        const Face *faces = grid->faces + first;
        int count = grid->face_count - first < FLUX_BATCH ? grid->face_count - first : FLUX_BATCH;
        for (int i = 0; i < count; i++) {
            if (faces[i].right >= 0)
                fill_inner(solver->work, &faces[i], &inputs[i]);
            else
                fill_boundary(solver, &faces[i], &inputs[i]);
        }
        for (int i = count; i < FLUX_BATCH; i++)
            inputs[i] = inputs[0];
        wave_flux_batch(solver->options.gas.internal_dof, inputs, fluxes);
        for (int i = 0; i < count; i++)
            solver->work->fluxes[first + i] = conserved_scale(
                faces[i].area,
                faces[i].right >= 0 ? fluxes[i] : reflect(solver, &faces[i], fluxes[i]));
    }
}
