// A cell whose W is not physical borrows what it lacks from the neighbour that can best spare it.
// Left to inflow, the fault would stay for ever where gas only passes through, or where none comes.
#include "solver/update/update.h"
#include "solver/wave/wave.h"

typedef struct {
    Conserved rate;     // what the lender loses, per unit time
    GlobalIndex lender; // the cell, and
    int64_t slot;       // the face of it behind which the borrower is; -1 if there is no loan
} Loan;

// The fraction of `lack` that a cell can lend, or take on, and still be physical. Both `lack` and
// the cell's `mass` are per unit of their cells' time steps, as a flux is.
static double affordable_fraction(Conserved lack, Primitive lender, double mass) {
    Vec3 momentum = add_scaled(lack.momentum, -lack.mass, lender.velocity);
    double energy = lack.energy - dot(lender.velocity, add(lack.momentum, momentum)) / 2;
    double burden = greater(greater(fabs(lack.mass), norm(momentum) / sqrt(lender.theta)),
                            fabs(energy) / lender.theta);
    return greatest_loan * mass / burden;
}

// The cell's particles no longer add up to its W, so they rejoin the wave.
static void book_loan(const Update *update, LocalIndex index, double sign, Conserved rate) {
    Cell *cell = &update->cells[index];
    Conserved *source = &update->steps[index].source;
    *source = conserved_add(*source, sign * cell->dt, rate);
    particles_clear_cell(update->particles, index);
    cell->now.particle_density = 0;
}

static Loan borrow(const Update *update, LocalIndex index, const double *masses) {
    const Grid *grid = update->problem->grid;
    const Cell *cell = &update->cells[index];
    Primitive repaired = cell->state;
    repaired.density = greater(cell->now.conserved.mass, 0);
    repaired.theta =
        greater(repaired.theta, repaired_temperature * ema_state(update->problem, cell).theta);
    Conserved lack = conserved_scale(
        grid->cells[index].volume / cell->dt,
        conserved_add(to_conserved(update->problem->options->gas.internal_dof, repaired), -1,
                      cell->now.conserved));
    Loan loan = {.slot = -1};
    double best = 0;
    for (int slot = 0; slot < grid_face_count(grid, index); slot++) {
        LocalIndex other = grid_sides(grid, index)[slot].neighbor;
        if (other < 0)
            continue;
        double fraction =
            affordable_fraction(lack, to_state(&update->wave->states[other].values), masses[other]);
        if (fraction > best)
            loan = (Loan){conserved_scale(lesser(fraction, 1), lack),
                          grid->records[index].neighbors[slot],
                          grid->records[index].neighbor_slots[slot]};
        best = greater(fraction, best);
    }
    book_loan(update, index, 1, loan.rate);
    return loan;
}

void repair_cells(const Update *update) {
    const Grid *grid = update->problem->grid;
    double *masses = NEW(double, (size_t)grid->total);
    for (LocalIndex i = 0; i < grid->owned; i++) {
        const Cell *cell = &update->cells[i];
        masses[i] = cell->repaired ? 0 : cell->state.density * grid->cells[i].volume / cell->dt;
    }
    halo_exchange(update->problem->halo, masses, sizeof *masses);
    Loan *loans = NEW(Loan, (size_t)grid->total);
    for (LocalIndex cell = 0; cell < grid->owned; cell++)
        loans[cell] = is_unphysical(update->problem, &update->cells[cell])
                          ? borrow(update, cell, masses)
                          : (Loan){.slot = -1};
    halo_exchange(update->problem->halo, loans, sizeof *loans);
    for (LocalIndex cell = 0; cell < grid->owned; cell++) {
        for (int slot = 0; slot < grid_face_count(grid, cell); slot++) {
            LocalIndex other = grid_sides(grid, cell)[slot].neighbor;
            if (other >= 0 && loans[other].slot == slot &&
                loans[other].lender == grid->first + cell)
                book_loan(update, cell, -1, loans[other].rate);
        }
    }
    free(loans);
    free(masses);
}
