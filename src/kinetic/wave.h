// What a cell's wave sends through its faces in one step, per unit time by Eqs. (27) and (28). With
// w = rho^h/rho, e = exp(-dt/tau) and u.grad g = Dg - dg/dt:
//
//   equilibrium   delta_a g0^S + delta_b u.grad g0 + delta_c dg0/dt
//   free          w (delta_d - eta dt e) g^S + w (delta_e + eta dt^2 e/2) u.grad g + delta_d H f1
//
// g0 is the interface equilibrium, g the cell's own state at the face, f1 the Chapman-Enskog term
// and H its weight. g0 is taken at the time (delta_c - delta_b)/delta_a, which stands for both of
// its dg/dt terms. All but g0, g and Dg0 are known in the cell, and are gathered in a WaveSide.
#pragma once

#include "kinetic/coefficients.h"
#include "kinetic/interface.h"

// Gradients of the reconstructed variables; velocity[i] is the gradient of component i.
typedef struct {
    Vec3 pressure, velocity[3], theta;
} Gradient;

typedef struct {
    Primitive state;
    Gradient gradient; // limited
    double dt, tau;
    TimeCoefficients time;
    double wave_fraction;          // w
    double eta;                    // the factor with which particles were sampled from the wave
    NonEquilibrium chapman_enskog; // H f1
    Vec3 shakhov;                  // the heat flux of g^S
    double upwinding;              // 0 to 1: how far the equilibrium part takes g for g0, in shocks
    double heating;                // d log theta/dt by what is no part of W
} WaveCell;

typedef struct {
    MaxwellianPerturbation free_part; // on g
    NonEquilibrium free_nonequilibrium;
    double is_whole; // 1 if no particles stand beside the wave, which must then be realisable; or 0
    double equilibrium_weight;          // of g0
    MaxwellianPerturbation advance;     // of g, to the mean time of the collisions that make g0
    double stress_time, heat_flux_time; // s: the weights of Dg0
} WaveSide;

INLINE NonEquilibrium gradient_nonequilibrium(const Gradient *g) {
    return (NonEquilibrium){symmetric_part(g->velocity[0], g->velocity[1], g->velocity[2]),
                            g->theta};
}

// dg/dt by the Euler equations, which is what the compatibility condition for A states.
INLINE MaxwellianPerturbation euler_rate(const Gas *gas, Primitive s, const Gradient *g) {
    double divergence = g->velocity[0].x + g->velocity[1].y + g->velocity[2].z;
    double inverse_pressure = 1 / (s.density * s.theta);
    double warming = dot(s.velocity, g->theta) * s.density * inverse_pressure;
    Vec3 advection = {dot(s.velocity, g->velocity[0]), dot(s.velocity, g->velocity[1]),
                      dot(s.velocity, g->velocity[2])};
    return (MaxwellianPerturbation){
        warming - dot(s.velocity, g->pressure) * inverse_pressure - divergence,
        add_scaled(scale(-1, advection), -s.theta * inverse_pressure, g->pressure),
        -warming - (gas_gamma(gas) - 1) * divergence};
}

INLINE MaxwellianPerturbation advanced_perturbation(double weight, double time,
                                                    MaxwellianPerturbation rate) {
    return (MaxwellianPerturbation){weight + time * rate.density, scale(time, rate.velocity),
                                    time * rate.temperature};
}

INLINE WaveSide wave_side(const Gas *gas, const WaveCell *cell) {
    TimeCoefficients t = cell->time;
    double unsampled = (1 - cell->eta) * t.survival, upwind = cell->upwinding, central = 1 - upwind;
    double weight = cell->wave_fraction * (t.colliding + unsampled) + upwind * t.a;
    double slope =
        cell->dt * (cell->wave_fraction * (t.colliding_slope - unsampled / 2) + upwind * t.b);
    MaxwellianPerturbation rate = euler_rate(gas, cell->state, &cell->gradient);
    rate.temperature += cell->heating;

    NonEquilibrium nonequilibrium = nonequilibrium_mix(
        slope, gradient_nonequilibrium(&cell->gradient), t.d, cell->chapman_enskog);
    nonequilibrium.heat_flux = add_scaled(nonequilibrium.heat_flux, weight, cell->shakhov);
    // g0^S takes its heat flux from Fourier's law, which is the Prandtl fix kept out of dg/dt.
    double shakhov_time = t.a * cell->tau * (1 / gas->prandtl - 1);
    return (WaveSide){advanced_perturbation(weight, upwind * t.c * cell->dt - slope, rate),
                      nonequilibrium,
                      ((cell->eta == 0) & (cell->wave_fraction > least_whole_wave)) ? 1.0 : 0.0,
                      central * t.a,
                      advanced_perturbation(0, (t.c - t.b) / t.a * cell->dt, rate),
                      central * t.b * cell->dt,
                      central * (t.b * cell->dt - shakhov_time)};
}

// The fraction of the free part that flies for the whole step.
INLINE double convertible_fraction(double survival, const WaveSide *side) {
    return survival / side->free_part.density;
}

// The fraction of its perturbation that a half flux must give up to keep a tenth of the mass and
// thermal energy of its Maxwellian's. The linear terms turn the far tail of a distribution
// negative, and a cell that lies in that tail would be sent less than nothing.
INLINE double unrealisable_fraction(Conserved perturbed, Conserved maxwellian) {
    const double spare = greatest_depletion;
    Conserved change = conserved_add(perturbed, -1, maxwellian);
    double kept = spare * maxwellian.mass / greater(spare * maxwellian.mass, -change.mass);
    // Thermal energy is concave in the flux, so on the way it stays above its chord.
    double thermal = internal_energy(maxwellian),
           loss = thermal - internal_energy(conserved_add(maxwellian, kept, change));
    kept *= spare * thermal / greater(spare * thermal, loss);
    return kept >= 0 && kept < 1 ? 1 - kept : 0; // without a Maxwellian it is not a number
}

// The wave's flux of azimuthal momentum around the axis, <w w>, which in axisymmetric flow is a
// source of radial momentum, per unit time and unit area of the meridian plane.
INLINE double hoop_stress(double dof, Primitive s, const WaveSide *side, Symmetric strain_rate) {
    MaxwellianPerturbation a = side->free_part;
    Symmetric strain =
        symmetric_mix(1, side->free_nonequilibrium.stress, side->stress_time, strain_rate);
    double w = s.velocity.z;
    double pressure = a.density + a.temperature + 2 * (strain.zz - trace(strain) / (dof + 3));
    Primitive g = perturbed_state(s, side->advance);
    return s.density * (s.theta * pressure + w * (w * a.density + 2 * a.velocity.z)) +
           side->equilibrium_weight * g.density * (g.theta + square(g.velocity.z));
}

// The pressure of g0 where gas at `speed` meets its mirror image.
INLINE double reflected_pressure(double dof, Primitive s, double speed) {
    const Vec3 normal = {1, 0, 0};
    s.velocity = scale(greater(speed, -escape_speed * sqrt(s.theta)), normal);
    return 4 * half_state(dof, s, normal, half_range(s, normal)).energy / (dof + 3);
}

// The net flux into a wall, given the flux that arrives. The accommodated fraction leaves as the
// wall's Maxwellian and the rest is mirrored; no mass crosses. `wall_velocity` is tangential.
INLINE Conserved wall_flux(double dof, Conserved incident, Vec3 normal, Vec3 wall_velocity,
                           double wall_theta, double accommodation) {
    Vec3 emitted = add_scaled(wall_velocity, -sqrt(M_PI / 2 * wall_theta), normal);
    double emitted_energy = (dot(wall_velocity, wall_velocity) + (dof + 4) * wall_theta) / 2;
    Vec3 diffuse = add_scaled(incident.momentum, -incident.mass, emitted);
    Vec3 specular = scale(2 * dot(incident.momentum, normal), normal);
    return (Conserved){0, add_scaled(scale(accommodation, diffuse), 1 - accommodation, specular),
                       accommodation * (incident.energy - incident.mass * emitted_energy)};
}

// The part of a diffusive flux that particles carry, with x = dt/tau and e = exp(-x): what those
// that fly bring from earlier steps, and what they gain in this one.
INLINE double particle_flux_share(double x, double e) {
    return e * (1 + (1 - e) / x - e + x * (1 - e) / 2);
}
