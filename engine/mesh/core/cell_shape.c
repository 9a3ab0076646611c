#include "mesh/core/cell_shape.h"

#include <stdbool.h>

static const int tetrahedron_faces[] = {4, 3, 0, 2, 1, 3, 0, 1, 3, 3, 1, 2, 3, 3, 2, 0, 3};
static const int pyramid_faces[] = {5, 4, 0, 3, 2, 1, 3, 0, 1, 4, 3, 1, 2, 4, 3, 2, 3, 4, 3, 3, 0, 4};
static const int wedge_faces[] = {5, 3, 0, 1, 2, 3, 3, 5, 4, 4, 0, 3, 4, 1, 4, 1, 4, 5, 2, 4, 2, 5, 3, 0};
static const int hexahedron_faces[] = {6, 4, 0, 3, 2, 1, 4, 4, 5, 6, 7, 4, 0, 1, 5, 4,
                                       4, 1, 2, 6, 5, 4, 2, 3, 7, 6, 4, 3, 0, 4, 7};

/* A line has the first edge of the tetrahedron and a triangle three; a quadrilateral has four of the
 * pyramid's. */
static const int tetrahedron_edges[][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
static const int pyramid_edges[][2] = {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}, {1, 4}, {2, 4}, {3, 4}};
static const int wedge_edges[][2] = {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}};
static const int hexahedron_edges[][2] = {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6},
                                          {6, 7}, {7, 4}, {0, 4}, {1, 5}, {2, 6}, {3, 7}};

const CellShapeFacts *shape_facts(CellShape shape)
{
    static const CellShapeFacts facts[SHAPE_COUNT] = {
        [SHAPE_POINT] = {"point", 0, 1, 1},
        [SHAPE_LINE] = {"line", 1, 2, 3, NULL, 1, tetrahedron_edges},
        [SHAPE_TRIANGLE] = {"triangle", 2, 3, 5, NULL, 3, tetrahedron_edges},
        [SHAPE_QUADRILATERAL] = {"quadrilateral", 2, 4, 9, NULL, 4, pyramid_edges},
        [SHAPE_POLYGON] = {"polygon", 2, 0, 7},
        [SHAPE_TETRAHEDRON] = {"tetrahedron", 3, 4, 10, tetrahedron_faces, 6, tetrahedron_edges},
        [SHAPE_PYRAMID] = {"pyramid", 3, 5, 14, pyramid_faces, 8, pyramid_edges},
        [SHAPE_WEDGE] = {"wedge", 3, 6, 13, wedge_faces, 9, wedge_edges},
        [SHAPE_HEXAHEDRON] = {"hexahedron", 3, 8, 12, hexahedron_faces, 12, hexahedron_edges},
        [SHAPE_POLYHEDRON] = {"polyhedron", 3, 0, 42},
    };

    return &facts[shape];
}

CellShape shape_of_face(int corner_count)
{
    return corner_count == 2   ? SHAPE_LINE
           : corner_count == 3 ? SHAPE_TRIANGLE
           : corner_count == 4 ? SHAPE_QUADRILATERAL
                               : SHAPE_POLYGON;
}

/* The end of the cell's edge that leaves a point anticlockwise, or -1. */
static int next_corner(const Mesh *mesh, int cell, int point)
{
    for (int i = 0; i < adjacency_size(&mesh->cell_faces, cell); i++) {
        const int face = adjacency_row(&mesh->cell_faces, cell)[i];
        const int *ends = adjacency_row(&mesh->face_points, face);
        const int from = mesh->owner[face] != cell;

        if (ends[from] == point)
            return ends[1 - from];
    }
    return -1;
}

static CellShape trace_polygon(const Mesh *mesh, int cell, int *corners)
{
    const int count = adjacency_size(&mesh->cell_points, cell);

    for (int k = 1; k < count; k++) {
        const int next = next_corner(mesh, cell, corners[k - 1]);

        if (next >= 0)
            corners[k] = next;
    }
    return count < 3 ? SHAPE_POLYGON : shape_of_face(count);
}

static bool is_among(int point, const int *points, int count)
{
    for (int k = 0; k < count; k++)
        if (points[k] == point)
            return true;
    return false;
}

/* The point that an edge of the cell joins to a corner of the base, off the base; or -1. */
static int point_above(const Mesh *mesh, int cell, int corner, const int *base, int base_size)
{
    for (int i = 0; i < adjacency_size(&mesh->cell_faces, cell); i++) {
        const int face = adjacency_row(&mesh->cell_faces, cell)[i];
        const int *points = adjacency_row(&mesh->face_points, face);
        const int size = adjacency_size(&mesh->face_points, face);

        for (int k = 0, before = size - 1; k < size; before = k++) {
            const int other = points[k] == corner ? points[before] : points[k];

            if ((points[k] == corner || points[before] == corner) && !is_among(other, base, base_size))
                return other;
        }
    }
    return -1;
}

static CellShape shape_by_counts(const Mesh *mesh, int cell)
{
    const int faces = adjacency_size(&mesh->cell_faces, cell);
    const int points = adjacency_size(&mesh->cell_points, cell);
    int quadrilaterals = 0;

    for (int i = 0; i < faces; i++) {
        const int size = adjacency_size(&mesh->face_points, adjacency_row(&mesh->cell_faces, cell)[i]);

        if (size > 4)
            return SHAPE_POLYHEDRON;
        quadrilaterals += size == 4;
    }
    if (faces == 4 && points == 4 && quadrilaterals == 0)
        return SHAPE_TETRAHEDRON;
    if (faces == 5 && points == 5 && quadrilaterals == 1)
        return SHAPE_PYRAMID;
    if (faces == 5 && points == 6 && quadrilaterals == 3)
        return SHAPE_WEDGE;
    return faces == 6 && points == 8 && quadrilaterals == 6 ? SHAPE_HEXAHEDRON : SHAPE_POLYHEDRON;
}

/* Lays the first face of the shape's table on a face of the cell, and finds the other corners from it. */
static bool order_corners(const Mesh *mesh, int cell, const CellShapeFacts *facts, int *corners)
{
    const int base_size = facts->faces[1];
    const int *face = adjacency_row(&mesh->cell_faces, cell);

    while (adjacency_size(&mesh->face_points, *face) != base_size)
        face++;
    for (int k = 0; k < base_size; k++)
        corners[facts->faces[2 + k]] =
            adjacency_row(&mesh->face_points, *face)[mesh->owner[*face] == cell ? k : base_size - 1 - k];
    for (int k = base_size; k < facts->corner_count; k++) {
        corners[k] = point_above(mesh, cell, corners[k - base_size], corners, base_size);
        if (corners[k] < 0 || is_among(corners[k], corners, k))
            return false;
    }
    return true;
}

CellShape shape_of_cell(const Mesh *mesh, int cell, int *corners)
{
    const CellShape shape = mesh->dimension == 2 ? SHAPE_POLYGON : shape_by_counts(mesh, cell);

    if (shape_facts(shape)->faces && order_corners(mesh, cell, shape_facts(shape), corners))
        return shape;
    memcpy(corners, adjacency_row(&mesh->cell_points, cell),
           adjacency_size(&mesh->cell_points, cell) * sizeof(int));
    return mesh->dimension == 2 ? trace_polygon(mesh, cell, corners) : SHAPE_POLYHEDRON;
}

int shape_most_corners(const Mesh *mesh)
{
    int most = SHAPE_CORNER_LIMIT;

    for (int cell = 0; cell < mesh->cell_count; cell++)
        most = MAX(most, adjacency_size(&mesh->cell_points, cell));
    return most;
}
