// Brute-force integrals over velocity space and time, with no closed form from the solver.
#pragma once

#include "kinetic/gas.h"

enum { GAUSS_POINTS = 16 };

typedef struct {
    double x[GAUSS_POINTS], weight[GAUSS_POINTS]; // on [0, 1]
} Gauss;

// Gauss-Legendre, by Newton's method on the polynomial.
static inline Gauss gauss_rule(void) {
    Gauss rule;
    for (int i = 0; i < GAUSS_POINTS; i++) {
        double x = cos(M_PI * (i + 0.75) / (GAUSS_POINTS + 0.5)), slope = 1;
        for (int iteration = 0; iteration < 8; iteration++) {
            double p = 1, before = 0;
            for (int n = 1; n <= GAUSS_POINTS; n++) {
                double next = ((2 * n - 1) * x * p - (n - 1) * before) / n;
                before = p;
                p = next;
            }
            slope = GAUSS_POINTS * (x * p - before) / (x * x - 1);
            x -= p / slope;
        }
        rule.x[i] = (1 + x) / 2;
        rule.weight[i] = 1 / ((1 - x * x) * slope * slope);
    }
    return rule;
}

typedef struct {
    Vec3 u;
    double xi_squared;
    double weight; // g du dxi
} Molecule;

enum {
    PANELS = 8,
    ACROSS = 5,
    INTERNAL = 2,
    MOLECULES = PANELS * GAUSS_POINTS * ACROSS * ACROSS * INTERNAL
};

// The molecules of a Maxwellian with u.normal above `least`. The rules across the normal
// (Gauss-Hermite) and in xi^2 (Gauss-Laguerre) are exact for the polynomials that occur.
static inline void list_molecules(double dof, Primitive g, Vec3 normal, double least,
                                  Molecule molecules[MOLECULES]) {
    const double inner = sqrt(5 - sqrt(10.0)), outer = sqrt(5 + sqrt(10.0));
    const double points[ACROSS] = {-outer, -inner, 0, inner, outer};
    const double edge = (7 - 2 * sqrt(10.0)) / 60, middle = (7 + 2 * sqrt(10.0)) / 60,
                 weights[ACROSS] = {edge, middle, 8.0 / 15, middle, edge};
    double root = sqrt(dof / 2 + 1), thermal_speed = sqrt(g.theta);
    double start = clamp((least - dot(g.velocity, normal)) / thermal_speed, -12, 12),
           width = (12 - start) / PANELS;
    Vec3 first = perpendicular(normal), second = cross(normal, first);
    Gauss rule = gauss_rule();
    for (int m = 0; m < MOLECULES; m++) {
        int sign = m % 2 * 2 - 1, j = m / 2 % ACROSS, k = m / (2 * ACROSS) % ACROSS,
            i = m / (2 * ACROSS * ACROSS), panel = i / GAUSS_POINTS;
        double s = start + width * (panel + rule.x[i % GAUSS_POINTS]);
        Vec3 c = add_scaled(add_scaled(scale(s, normal), points[j], first), points[k], second);
        double weight = width * rule.weight[i % GAUSS_POINTS] * exp(-s * s / 2) / sqrt(2 * M_PI) *
                        weights[j] * weights[k] * (1 - sign / root) / 2;
        molecules[m] = (Molecule){add_scaled(g.velocity, thermal_speed, c),
                                  2 * g.theta * root * (root + sign), g.density * weight};
    }
}

static inline Conserved invariants(const Molecule *m) {
    return (Conserved){1, m->u, (dot(m->u, m->u) + m->xi_squared) / 2};
}

// The time coefficients, as integrals of the solution along a characteristic (Eq. (5)) with dt
// = 1.
typedef struct {
    double a, b, c, d, e, colliding, colliding_slope;
} Deltas;

// Panels that double in width resolve exp(-t/tau) for any tau. Differences are formed with expm1()
// under the integral, so that none cancels.
static inline Deltas integrate_in_time(double x) {
    Gauss rule = gauss_rule();
    Deltas sum = {0};
    for (int panel = -60; panel < 0; panel++) {
        double width = ldexp(1, panel);
        for (int i = 0; i < GAUSS_POINTS; i++) {
            double t = width * (1 + rule.x[i]), w = width * rule.weight[i], free = exp(-x * t);
            double doomed =
                -free * expm1(-x * (1 - t)); // has flown until t, and collides before the end
            // t is here the age of a molecule since its last collision.
            sum.a += w * x * free * (1 - t);
            sum.b -= w * x * free * t * (1 - t);
            sum.c += w * x * free * square(1 - t) / 2;
            sum.d += w * free;
            sum.e -= w * t * free;
            sum.colliding += w * doomed;
            sum.colliding_slope -= w * t * doomed;
        }
    }
    return sum;
}
