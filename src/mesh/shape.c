#include "mesh/shape.h"

// clang-format off
const Shape shapes[SHAPE_COUNT] = {
    [SHAPE_POINT] = {"points", 0, 1, 0, {{0}}, {0}},
    [SHAPE_LINE] = {"lines", 1, 2, 0, {{0}}, {1, 0}},
    [SHAPE_TRIANGLE] = {"triangles", 2, 3, 3,
        {{2, {0, 1}}, {2, {1, 2}}, {2, {2, 0}}},
        {0, 2, 1}},
    [SHAPE_QUADRILATERAL] = {"quadrilaterals", 2, 4, 4,
        {{2, {0, 1}}, {2, {1, 2}}, {2, {2, 3}}, {2, {3, 0}}},
        {0, 3, 2, 1}},
    [SHAPE_TETRAHEDRON] = {"tetrahedra", 3, 4, 4,
        {{3, {0, 2, 1}}, {3, {0, 1, 3}}, {3, {0, 3, 2}}, {3, {1, 2, 3}}},
        {0, 2, 1, 3}},
    [SHAPE_PYRAMID] = {"pyramids", 3, 5, 5,
        {{4, {0, 3, 2, 1}}, {3, {0, 1, 4}}, {3, {1, 2, 4}}, {3, {2, 3, 4}}, {3, {3, 0, 4}}},
        {0, 3, 2, 1, 4}},
    [SHAPE_PRISM] = {"prisms", 3, 6, 5,
        {{3, {0, 2, 1}}, {3, {3, 4, 5}}, {4, {0, 1, 4, 3}}, {4, {1, 2, 5, 4}}, {4, {2, 0, 3, 5}}},
        {0, 2, 1, 3, 5, 4}},
    [SHAPE_HEXAHEDRON] = {"hexahedra", 3, 8, 6,
        {{4, {0, 3, 2, 1}}, {4, {4, 5, 6, 7}}, {4, {0, 1, 5, 4}},
         {4, {1, 2, 6, 5}}, {4, {2, 3, 7, 6}}, {4, {3, 0, 4, 7}}},
        {0, 3, 2, 1, 4, 7, 6, 5}},
};
// clang-format on

const uint8_t vtk_cell_types[SHAPE_COUNT] = {
    [SHAPE_POINT] = 1,        [SHAPE_LINE] = 3,     [SHAPE_TRIANGLE] = 5, [SHAPE_QUADRILATERAL] = 9,
    [SHAPE_TETRAHEDRON] = 10, [SHAPE_PYRAMID] = 14, [SHAPE_PRISM] = 13,   [SHAPE_HEXAHEDRON] = 12,
};
