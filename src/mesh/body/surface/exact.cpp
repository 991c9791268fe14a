// The arrangement follows Zhou, Grinspun, Zorin and Jacobson, "Mesh arrangements for solid
// geometry" (2016). It is one file with the test for crossing, since CGAL is slow to compile.
#include "mesh/body/surface/exact.h"

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <vector>

namespace {

using Kernel = CGAL::Epeck;
using Point = Kernel::Point_3;
using Flat = Kernel::Point_2;
using Triangulation = CGAL::Constrained_Delaunay_triangulation_2<Kernel, CGAL::Default,
                                                                 CGAL::Exact_intersections_tag>;
using Corners = std::array<uint32_t, 3>;
using Cut = std::array<Point, 2>;

struct Sets {
    std::vector<uint32_t> above;
    explicit Sets(size_t count) : above(count) {
        std::iota(above.begin(), above.end(), 0);
    }
    uint32_t of(uint32_t member) {
        while (above[member] != member)
            member = above[member] = above[above[member]];
        return member;
    }
    void join(uint32_t a, uint32_t b) {
        a = of(a);
        b = of(b);
        above[std::max(a, b)] = std::min(a, b);
    }
};

struct Work {
    std::vector<Point> points;
    std::vector<Corners> facets;
    std::vector<std::vector<Cut>> cuts; // by facet
    std::map<Point, uint32_t> index;    // of the points of facets that are cut
    std::vector<Piece> pieces;

    const Point &corner(uint32_t facet, int k) const {
        return points[facets[facet][k % 3]];
    }
    CGAL::Orientation side(uint32_t facet, const Point &point) const {
        return CGAL::orientation(corner(facet, 0), corner(facet, 1), corner(facet, 2), point);
    }
    Kernel::FT height(uint32_t facet, const Point &point) const {
        return CGAL::volume(corner(facet, 0), corner(facet, 1), corner(facet, 2), point);
    }
    uint32_t number(const Point &point) {
        auto [entry, is_new] = index.emplace(point, points.size());
        if (is_new)
            points.push_back(point);
        return entry->second;
    }
};

// Where a facet meets the plane of another: up to two points in order, or three if it lies in it.
std::vector<Point> section(const Work &work, uint32_t facet, uint32_t plane) {
    std::vector<Point> ends;
    for (int k = 0; k < 3; k++) {
        const Point &a = work.corner(facet, k), &b = work.corner(facet, k + 1);
        CGAL::Orientation side = work.side(plane, a);
        if (side == CGAL::COPLANAR) {
            ends.push_back(a);
        } else if (work.side(plane, b) == -side) {
            Kernel::FT above = work.height(plane, a);
            ends.push_back(a + (b - a) * (above / (above - work.height(plane, b))));
        }
    }
    if (ends.size() == 2 && ends[1] < ends[0])
        std::swap(ends[0], ends[1]);
    return ends;
}

// Both sections lie on one line, along which the order of points is that of their coordinates.
void cut_pair(Work &work, Sets &planes, uint32_t a, uint32_t b) {
    std::vector<Point> one = section(work, a, b), other = section(work, b, a);
    if (one.size() == 3) {
        planes.join(a, b);
    } else if (!one.empty() && !other.empty()) {
        Cut cut = {std::max(one.front(), other.front()), std::min(one.back(), other.back())};
        work.cuts[a].push_back(cut);
        work.cuts[b].push_back(cut);
    }
}

// A plane, seen along the axis nearest to its normal.
struct View {
    Point origin;
    Kernel::Vector_3 normal;
    int axis = 0;

    View(const Point &a, const Point &b, const Point &c)
        : origin(a), normal(CGAL::cross_product(b - a, c - a)) {
        for (int k = 1; k < 3; k++)
            if (normal[k] * normal[k] > normal[axis] * normal[axis])
                axis = k;
    }
    Flat flatten(const Point &point) const {
        return {point[(axis + 1) % 3], point[(axis + 2) % 3]};
    }
    Point lift(const Flat &flat) const {
        int u = (axis + 1) % 3, v = (axis + 2) % 3;
        std::array<Kernel::FT, 3> at;
        at[u] = flat.x();
        at[v] = flat.y();
        at[axis] =
            origin[axis] -
            (normal[u] * (at[u] - origin[u]) + normal[v] * (at[v] - origin[v])) / normal[axis];
        return {at[0], at[1], at[2]};
    }
};

// Makes a piece of a face of the triangulation, if one of the facets holds it.
void keep_face(Work &work, const View &view, const std::vector<uint32_t> &facets,
               const std::array<Flat, 3> &face, Corners corners) {
    Flat middle = CGAL::centroid(face[0], face[1], face[2]);
    for (uint32_t facet : facets) {
        int turns = 0;
        for (int k = 0; k < 3; k++)
            turns += CGAL::orientation(view.flatten(work.corner(facet, k)),
                                       view.flatten(work.corner(facet, k + 1)), middle);
        if (std::abs(turns) < 3)
            continue;
        if (turns < 0)
            std::swap(corners[1], corners[2]);
        std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()),
                    corners.end());
        work.pieces.push_back({{corners[0], corners[1], corners[2]}, facet, {}});
        return;
    }
}

// Facets that overlap in one plane are triangulated together, so that they share their pieces.
void triangulate(Work &work, const std::vector<uint32_t> &facets) {
    View view(work.corner(facets[0], 0), work.corner(facets[0], 1), work.corner(facets[0], 2));
    Triangulation plane;
    std::map<Flat, uint32_t> numbers;
    auto constrain = [&](const Point &a, const Point &b) {
        auto from = plane.insert(view.flatten(a)), to = plane.insert(view.flatten(b));
        numbers.emplace(from->point(), work.number(a));
        numbers.emplace(to->point(), work.number(b));
        if (from != to)
            plane.insert_constraint(from, to);
    };
    for (uint32_t facet : facets) {
        for (int k = 0; k < 3; k++)
            constrain(Point(work.corner(facet, k)), Point(work.corner(facet, k + 1)));
        for (const Cut &cut : work.cuts[facet])
            constrain(cut[0], cut[1]);
    }
    for (auto vertex : plane.finite_vertex_handles())
        numbers.emplace(vertex->point(), UINT32_MAX);
    for (auto &[flat, number] : numbers)
        if (number == UINT32_MAX)
            number = work.number(view.lift(flat));
    for (auto face : plane.finite_face_handles()) {
        std::array<Flat, 3> at = {face->vertex(0)->point(), face->vertex(1)->point(),
                                  face->vertex(2)->point()};
        keep_face(work, view, facets, at, {numbers[at[0]], numbers[at[1]], numbers[at[2]]});
    }
}

// A piece at one of its edges, which runs from `low` to `high`.
struct Blade {
    uint32_t low, high, piece, far;
    bool forward; // the piece runs the same way, and so faces the next blade about the edge
};

void sort_about_edge(const Work &work, Blade *begin, Blade *end) {
    const Point &low = work.points[begin->low], &high = work.points[begin->high],
                &first = work.points[begin->far];
    // No two pieces overlap, so a blade in the plane of the first is half a turn from it.
    auto half = [&](const Blade &blade) {
        return -CGAL::orientation(low, high, first, work.points[blade.far]);
    };
    std::sort(begin + 1, end, [&](const Blade &a, const Blade &b) {
        if (half(a) != half(b))
            return half(a) < half(b);
        return CGAL::orientation(low, high, work.points[a.far], work.points[b.far]) ==
               CGAL::POSITIVE;
    });
}

void find_shells(Work &work) {
    std::vector<Blade> blades;
    for (uint32_t i = 0; i < work.pieces.size(); i++) {
        const uint32_t *c = work.pieces[i].corners;
        for (int k = 0; k < 3; k++) {
            uint32_t a = c[k], b = c[(k + 1) % 3];
            blades.push_back({std::min(a, b), std::max(a, b), i, c[(k + 2) % 3], a < b});
        }
    }
    std::sort(blades.begin(), blades.end(), [](const Blade &a, const Blade &b) {
        return std::tie(a.low, a.high, a.piece) < std::tie(b.low, b.high, b.piece);
    });
    Sets sides(2 * work.pieces.size());
    for (size_t first = 0, end = 0; first < blades.size(); first = end) {
        while (end < blades.size() && blades[end].low == blades[first].low &&
               blades[end].high == blades[first].high)
            end++;
        if (end - first > 2)
            sort_about_edge(work, blades.data() + first, blades.data() + end);
        for (size_t i = first; i < end; i++) {
            const Blade &own = blades[i], &next = blades[i + 1 < end ? i + 1 : first];
            sides.join(2 * own.piece + !own.forward, 2 * next.piece + next.forward);
        }
    }
    for (uint32_t i = 0; i < 2 * work.pieces.size(); i++)
        work.pieces[i / 2].shells[i % 2] = sides.of(i);
}

Arrangement hand_over(const Work &work, const double *given, size_t given_count) {
    Arrangement result = {static_cast<double *>(malloc(3 * sizeof(double) * work.points.size())),
                          static_cast<Piece *>(malloc(sizeof(Piece) * work.pieces.size())),
                          work.points.size(), work.pieces.size()};
    if (!result.points || !result.pieces)
        throw std::bad_alloc();
    std::copy(work.pieces.begin(), work.pieces.end(), result.pieces);
    std::copy(given, given + 3 * given_count, result.points);
    for (size_t i = given_count; i < work.points.size(); i++)
        for (int k = 0; k < 3; k++)
            result.points[3 * i + k] = CGAL::to_double(CGAL::exact(work.points[i])[k]);
    return result;
}

} // namespace

Arrangement exact_arrangement(const double *points, size_t point_count, const uint32_t *facets,
                              size_t facet_count, const uint32_t *pairs, size_t pair_count) {
    Work work;
    for (const double *at = points; at < points + 3 * point_count; at += 3)
        work.points.emplace_back(at[0], at[1], at[2]);
    for (const uint32_t *c = facets; c < facets + 4 * facet_count; c += 4)
        work.facets.push_back({c[0], c[1], c[2]});
    work.cuts.resize(facet_count);
    Sets planes(facet_count);
    for (const uint32_t *pair = pairs; pair < pairs + 2 * pair_count; pair += 2) {
        cut_pair(work, planes, pair[0], pair[1]);
        for (uint32_t facet : {pair[0], pair[1]})
            for (uint32_t corner : work.facets[facet])
                work.index.emplace(work.points[corner], corner);
    }
    std::vector<std::vector<uint32_t>> groups(facet_count);
    for (uint32_t facet = 0; facet < facet_count; facet++)
        groups[planes.of(facet)].push_back(facet);
    for (uint32_t facet = 0; facet < facet_count; facet++) {
        const Corners &c = work.facets[facet];
        if (groups[facet].size() == 1 && work.cuts[facet].empty())
            work.pieces.push_back({{c[0], c[1], c[2]}, facet, {}});
        else if (!groups[facet].empty())
            triangulate(work, groups[facet]);
    }
    // The order in which a triangulation holds its faces may depend on addresses.
    std::sort(work.pieces.begin(), work.pieces.end(), [](const Piece &a, const Piece &b) {
        return std::tie(a.facet, a.corners[0], a.corners[1]) <
               std::tie(b.facet, b.corners[0], b.corners[1]);
    });
    find_shells(work);
    return hand_over(work, points, point_count);
}

bool exact_crossing(const double *points, const uint32_t *one, const uint32_t *other) {
    using Quick = CGAL::Epick;
    Corners a = {one[0], one[1], one[2]}, b = {other[0], other[1], other[2]};
    int shared = 0;
    for (int i = 0; i < 3; i++) {
        auto *match = std::find(b.begin() + shared, b.end(), a[i]);
        if (match != b.end()) {
            std::swap(a[shared], a[i]);
            std::swap(b[shared++], *match);
        }
    }
    std::array<Quick::Point_3, 3> p, q;
    for (int k = 0; k < 3; k++) {
        const double *at = points + size_t{3} * a[k], *to = points + size_t{3} * b[k];
        p[k] = {at[0], at[1], at[2]};
        q[k] = {to[0], to[1], to[2]};
    }
    if (shared == 3 || CGAL::collinear(p[0], p[1], p[2]) || CGAL::collinear(q[0], q[1], q[2]))
        return true;
    if (shared == 2)
        return CGAL::coplanar(p[0], p[1], p[2], q[2]) &&
               CGAL::coplanar_orientation(p[0], p[1], p[2], q[2]) == CGAL::POSITIVE;
    // Where two triangles meet, a side of one does. Of a shared corner's sides, that tells nothing.
    Quick::Triangle_3 first(p[0], p[1], p[2]), second(q[0], q[1], q[2]);
    if (shared == 0)
        return CGAL::do_intersect(first, second);
    return CGAL::do_intersect(first, Quick::Segment_3(q[1], q[2])) ||
           CGAL::do_intersect(second, Quick::Segment_3(p[1], p[2]));
}
