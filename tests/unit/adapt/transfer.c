#include "ranks.h"

#include "adapt/transfer.h"
#include "mesh/elements.h"

static const Gas gas = {.internal_dof = 2};

typedef enum { PLANAR, AXISYMMETRIC, SOLID } Space;
typedef Primitive Flow(Vec3 place);

// Simplices in a box of height `top`, n cubes each way, and packed toward x = 0 by `power`.
static Mesh box_mesh(Space space, int n, double power, double top) {
    static const int orders[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                     {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    int dimension = space == SOLID ? 3 : 2, strides[] = {1, n + 1, (n + 1) * (n + 1)};
    Elements in = {0};
    for (int i = 0; i < strides[dimension - 1] * (n + 1); i++) {
        int x = i % (n + 1), y = i / (n + 1) % (n + 1), z = i / strides[2];
        PUSH(in.nodes, (Node){i, {pow((double)x / n, power), top * y / n, (double)z / n}});
        for (int piece = 0; x < n && y < n && z < n && piece < (space == SOLID ? 6 : 2); piece++) {
            Element cell = {.nodes = {i},
                            .shape = space == SOLID ? SHAPE_TETRAHEDRON : SHAPE_TRIANGLE};
            for (int k = 0; k < dimension; k++)
                cell.nodes[k + 1] = cell.nodes[k] + strides[orders[piece][k]];
            PUSH(in.elements, cell);
        }
    }
    for (size_t c = 0, cells = in.elements.count; c < cells;
         c++) // the first and last faces are outer
        for (int skip = 0; skip < 2; skip++) {
            Element face = {.shape = space == SOLID ? SHAPE_TRIANGLE : SHAPE_LINE, .group = 1};
            for (int k = 0; k < dimension; k++)
                face.nodes[k] = in.elements.items[c].nodes[k + skip];
            PUSH(in.elements, face);
        }
    Mesh mesh = {0};
    Error error;
    assert_true(mesh_connect("box", &in, &mesh, &error));
    elements_release(&in);
    return mesh;
}

static Vec3 middle_of(const MeshCell *cell) {
    Vec3 middle = {0};
    for (int k = 0; k < shapes[cell->shape].corner_count; k++)
        middle = add_scaled(middle, 1.0 / shapes[cell->shape].corner_count, cell->corners[k]);
    return middle;
}

// A ring's is by Pappus's theorem.
static double volume_of(Space space, const MeshCell *cell) {
    const Vec3 *at = cell->corners;
    Vec3 twice = cross(subtract(at[1], at[0]), subtract(at[2], at[0]));
    if (space == SOLID)
        return fabs(dot(twice, subtract(at[3], at[0]))) / 6;
    return norm(twice) / 2 * (space == AXISYMMETRIC ? 2 * M_PI * middle_of(cell).y : 1);
}

static void add_sums(long double sums[5], double volume, Primitive s) {
    double mass = volume * s.density;
    sums[0] += mass;
    for (int axis = 0; axis < 3; axis++)
        sums[1 + axis] += mass * coordinate_of(s.velocity, axis);
    sums[4] += mass * (dot(s.velocity, s.velocity) + 5 * s.theta) / 2;
}

typedef struct {
    double greatest_defect, least_defect; // among the five sums, as fractions
    double straying; // the mean over the volume of |log density| less the flow's own
    double lightest, densest, coldest;
} Outcome;

static Outcome move_flow(Space space, Flow *flow, double top, bool conserves) {
    int n = space == SOLID ? 7 : 17;
    Mesh from = box_mesh(space, n, 1, 1), to = box_mesh(space, n + 4, 1.4, top);
    FlowSample *samples = NEW(FlowSample, from.cells.count);
    long double before[5] = {0}, after[5] = {0};
    for (size_t i = 0; i < from.cells.count; i++) {
        samples[i].state = flow(middle_of(&from.cells.items[i]));
        add_sums(before, volume_of(space, &from.cells.items[i]), samples[i].state);
    }
    FlowMap map;
    flow_map_gather(&map, team_of(MPI_COMM_SELF), &from, samples, space == AXISYMMETRIC);
    Primitive *states = transfer_flow(&map, &gas, &to, conserves);
    Outcome outcome = {.least_defect = INFINITY, .lightest = INFINITY, .coldest = INFINITY};
    for (size_t i = 0; i < to.cells.count; i++) {
        const MeshCell *cell = &to.cells.items[i];
        add_sums(after, volume_of(space, cell), states[i]);
        outcome.straying += volume_of(space, cell) / (space == AXISYMMETRIC ? M_PI : 1) *
                            fabs(log(states[i].density / flow(middle_of(cell)).density));
        outcome.lightest = lesser(outcome.lightest, states[i].density);
        outcome.densest = greater(outcome.densest, states[i].density);
        outcome.coldest = lesser(outcome.coldest, states[i].theta);
    }
    for (int k = 0; k < 5; k++) {
        double defect = (double)fabsl(after[k] / before[k] - 1);
        assert_true(isfinite(defect));
        outcome.greatest_defect = greater(outcome.greatest_defect, defect);
        outcome.least_defect = lesser(outcome.least_defect, defect);
    }
    free(states);
    flow_map_release(&map);
    mesh_release(&to);
    return outcome;
}

static Primitive uniform(Vec3 place) {
    (void)place;
    return (Primitive){.density = 1, .velocity = {30, 2, -1}, .theta = 1};
}

// Of about Mach 25, and aslant to both meshes.
static Primitive shock(Vec3 place) {
    return place.x + 0.3 * place.y < 0.6
               ? uniform(place)
               : (Primitive){.density = 6, .velocity = {7, 4, -3}, .theta = 125};
}

TEST(the_sums_are_kept_only_if_that_is_asked_for) {
    for (Space space = PLANAR; space <= SOLID; space++) {
        Outcome kept = move_flow(space, shock, 1, true), loose = move_flow(space, shock, 1, false);
        assert_close(kept.greatest_defect, 0, 1e-14);
        assert_true(loose.least_defect > 1e-6);
        assert_true(loose.lightest > 1 - 1e-14 && loose.densest < 6 + 1e-13);
        // The shock is smeared over less than an old cell.
        assert_close(kept.straying, 0, log(6) / (space == SOLID ? 7 : 17) / 2);
        assert_true(kept.coldest > 0.9);
    }
}

// As where the facets of a wall have moved.
TEST(the_sums_are_kept_in_a_volume_that_has_changed) {
    for (Space space = PLANAR; space <= SOLID; space++)
        for (int grows = 0; grows < 2; grows++) {
            Outcome kept = move_flow(space, shock, grows ? 1.01 : 0.99, true);
            assert_close(kept.greatest_defect, 0, 1e-14);
            assert_true(kept.lightest > 0 && kept.coldest > 0);
        }
}

TEST(a_uniform_flow_stays_uniform) {
    for (Space space = PLANAR; space <= SOLID; space++)
        for (int conserves = 0; conserves < 2; conserves++) {
            Outcome outcome = move_flow(space, uniform, 1, conserves);
            assert_close(outcome.lightest, 1, 1e-13);
            assert_close(outcome.densest, 1, 1e-13);
            assert_close(outcome.coldest, 1, 1e-11);
            assert_close(outcome.greatest_defect, 0, 1e-13);
        }
}

// Noise leaves more of it below 0 than above, in a mesh that shrinks and in one that grows.
TEST(a_trace_that_is_only_noise_stays_a_trace) {
    for (int grows = 0; grows < 2; grows++) {
        Mesh from = box_mesh(PLANAR, 17, 1, 1), to = box_mesh(PLANAR, 21, 1.4, grows ? 1.01 : 0.99);
        FlowSample *samples = NEW(FlowSample, from.cells.count);
        for (size_t i = 0; i < from.cells.count; i++) {
            Vec3 middle = middle_of(&from.cells.items[i]);
            double trace = middle.x < 0.1 ? 1e-9 : -1e-8;
            samples[i] =
                (FlowSample){.state = uniform(middle), .makeup.fractions = {1 - trace, trace}};
        }
        FlowMap map;
        flow_map_gather(&map, team_of(MPI_COMM_SELF), &from, samples, false);
        Primitive *states = transfer_flow(&map, &gas, &to, false);
        Makeup *makeups = transfer_makeups(&map, &to, states, true);
        for (size_t i = 0; i < to.cells.count; i++)
            assert_close(makeups[i].fractions[1], 0, 1e-7);
        free(makeups);
        free(states);
        flow_map_release(&map);
        mesh_release(&to);
    }
}

RUN_PARALLEL_TESTS(cmocka_unit_test(a_trace_that_is_only_noise_stays_a_trace),
                   cmocka_unit_test(the_sums_are_kept_only_if_that_is_asked_for),
                   cmocka_unit_test(the_sums_are_kept_in_a_volume_that_has_changed),
                   cmocka_unit_test(a_uniform_flow_stays_uniform))
