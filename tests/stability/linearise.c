// linearise CASE.yaml DT_OVER_TAU OUT writes the Jacobian of one step without particles, taken by
// central differences about the case's initial state, whose density and R T must be 1. The gas gets
// the viscosity that gives that dt/tau. OUT holds the columns, as raw doubles.
#include "case/setup.h"
#include "solver/solver.h"

#include <stdio.h>
#include <string.h>

// What a step hands on: W, and the stress and heat flux of the Chapman-Enskog term.
typedef union {
    struct {
        Conserved conserved;
        NonEquilibrium chapman_enskog;
    };
    double of[(sizeof(Conserved) + sizeof(NonEquilibrium)) / sizeof(double)];
} CellValues;

enum { WIDTH = sizeof(CellValues) / sizeof(double) };

// Of each unknown, in units where density and R T are 1. It balances truncation against rounding.
static const double nudge = 1e-6;

static void step_from(Solver *solver, const Cell *base, size_t unknown, double change,
                      CellValues *result) {
    size_t count = (size_t)solver->domain.grid.owned;
    memcpy(solver->cells, base, count * sizeof(Cell));
    Cell *cell = &solver->cells[unknown / WIDTH];
    CellValues nudged = {{cell->now.conserved, cell->chapman_enskog}};
    nudged.of[unknown % WIDTH] += change;
    cell->now.conserved = nudged.conserved;
    cell->chapman_enskog = nudged.chapman_enskog;
    cell->state = to_primitive(solver->options.gas.internal_dof, nudged.conserved);
    solver->clock.step = 1; // between reviews of the criterion, which would call for particles
    solver_step(solver);
    for (size_t i = 0; i < count; i++)
        result[i] = (CellValues){{solver->cells[i].now.conserved, solver->cells[i].chapman_enskog}};
}

static void write_jacobian(Solver *solver, double dt_over_tau, FILE *file) {
    solver->options.gas.viscosity = solver->cells[0].dt / dt_over_tau;
    size_t count = (size_t)solver->domain.grid.owned;
    Cell *base = NEW(Cell, count);
    CellValues *above = NEW(CellValues, count), *below = NEW(CellValues, count);
    for (size_t i = 0; i < count; i++) {
        base[i] = solver->cells[i];
        base[i].sampling = base[i].now.eta = base[i].now.knudsen.local = 0;
    }
    for (size_t unknown = 0; unknown < count * WIDTH; unknown++) {
        step_from(solver, base, unknown, nudge, above);
        step_from(solver, base, unknown, -nudge, below);
        for (size_t i = 0; i < count; i++)
            for (size_t k = 0; k < WIDTH; k++)
                above[i].of[k] = (above[i].of[k] - below[i].of[k]) / (2 * nudge);
        fwrite(above, sizeof *above, count, file);
    }
    free(below);
    free(above);
    free(base);
}

int main(int argc, char **argv) {
    if (argc != 4) {
        fputs("usage: linearise CASE.yaml DT_OVER_TAU OUT\n", stderr);
        return STATUS_BAD_INPUT;
    }
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    MPI_Init(NULL, NULL);
    Case c = {0};
    Solver solver = {0};
    Error error = {0};
    FILE *file = fopen(argv[3], "wb");
    bool ready = (file || fail(&error, "cannot write %s", argv[3])) &&
                 case_load(&(CaseSource){.path = argv[1]}, &c, &error) &&
                 case_setup(&c, team_of(MPI_COMM_WORLD), &solver, &error);
    if (ready)
        write_jacobian(&solver, strtod(argv[2], NULL), file);
    else
        fprintf(stderr, "linearise: %s\n", error.message);
    bool written = file && fclose(file) == 0;
    solver_release(&solver);
    case_release(&c);
    MPI_Finalize();
    return !(ready && written);
}
