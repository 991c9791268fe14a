#include "adapt/flight.h"

#include "adapt/limits.h"
#include "mesh/generate/silhouette.h"

double flight_frontal_area(const Flight *flight, Vec3 direction) {
    return silhouette_area(flight->body, flight->axisymmetric, direction);
}

static bool is_planar(const Flight *flight) {
    return flight->body->dimension == 2 && !flight->axisymmetric;
}

// The gas that enters the shock must leave by a layer that is denser by 1/e, so the layer is about
// e times the body's radius thick. The factor lies between those of a sphere and of a flat face.
static double standoff(const Flight *flight, const Forecast *f) {
    if (f->mach <= 1)
        return INFINITY;
    double gamma = gas_gamma(&flight->gas), e = (gamma - 1 + 2 / square(f->mach)) / (gamma + 1),
           area = flight_frontal_area(flight, f->heading) *
                  (flight->mirror != MIRROR_NONE && !flight->axisymmetric ? 2 : 1);
    return (is_planar(flight) ? 2.5 * area / 2 : 1.3 * sqrt(area / M_PI)) * e / (1 - e);
}

// It does not depend on the stream's direction, so that the points of a sweep share their domain.
static double margin(const Flight *flight, const Forecast *f) {
    bool planar = is_planar(flight);
    double slow = planar ? slow_margin_planar : slow_margin_3d, excess = square(f->mach) - 1,
           dense = excess > 0 ? lesser(slow, (planar ? 1.5 : 0.75) * (1 + 3 / excess)) : slow,
           knudsen = f->path / f->size,
           rarefied =
               lesser(margin_paths * knudsen, planar ? rarefied_margin_planar : rarefied_margin_3d);
    // The far field errs only by the collisions that it cuts off, which fall as 1/Kn.
    return f->size * greater(least_margin, greater(dense, rarefied) / (1 + knudsen / 4));
}

Forecast flight_forecast(const Flight *flight) {
    const Gas *gas = &flight->gas;
    Primitive s = flight->stream;
    Box box = body_box(flight->body);
    if (flight->mirror != MIRROR_NONE)
        box.low =
            with_coordinate(box.low, flight->mirror, -coordinate_of(box.high, flight->mirror));
    double speed = norm(s.velocity),
           total_theta = s.theta + square(speed) / (gas->internal_dof + 5);
    Forecast f = {box, box_diagonal(box), unit_vector(s.velocity),
                  speed / sound_speed(gas, s.theta), path_of(gas, s)};
    f.standoff = standoff(flight, &f);
    f.layer = sqrt(gas_viscosity(gas, total_theta) * f.size / (s.density * speed)) / 2;
    f.margin = margin(flight, &f);
    f.has_thin_shock = f.mach > 1 && f.path < thin_shock_path * f.size;
    return f;
}
