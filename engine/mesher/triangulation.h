/* A closed, oriented surface of triangles whose edges can be split, collapsed and flipped. */
#pragma once

#include "base/adjacency.h"
#include "base/integers.h"
#include "base/tensor.h"

#include <stdbool.h>

typedef struct {
    Vec3 position;
    GArray *fan;     /* int: its triangles; none once it has been collapsed */
    GArray *creases; /* int: the other ends of its sharp edges */
    bool pinned;     /* where a crease turns sharply */
    double size;     /* the length wanted of its edges */
} Vertex;

typedef struct {
    int corner[3];
    int cad_face;
    bool removed;
} Triangle;

typedef struct {
    GArray *vertices, *triangles;
} Triangulation;

/* The edge from one vertex to another, with the triangle and the third corner on its left, then its right. */
typedef struct {
    int from, to;
    int triangle[2], apex[2];
} Edge;

Triangulation *triangulation_new(const Vec3 *points, int point_count, const Adjacency *triangles);
void triangulation_free(Triangulation *surface);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Triangulation, triangulation_free)

static inline Vertex *vertex_at(const Triangulation *surface, int index)
{
    return &g_array_index(surface->vertices, Vertex, index);
}

static inline Triangle *triangle_at(const Triangulation *surface, int index)
{
    return &g_array_index(surface->triangles, Triangle, index);
}

static inline double edge_length(const Triangulation *surface, int from, int to)
{
    return vec_norm(vec_sub(vertex_at(surface, to)->position, vertex_at(surface, from)->position));
}

/* Twice the area, times the normal. */
Vec3 triangle_normal(const Triangulation *surface, const int *corners);

/* False if there is no such edge. */
bool edge_find(const Triangulation *surface, int from, int to, Edge *edge);

/* Each edge once, as an Edge. */
GArray *edges_list(const Triangulation *surface);

bool edge_is_crease(const Triangulation *surface, int from, int to);
void edge_make_crease(Triangulation *surface, int from, int to);

/* Whether the surface would stay a manifold, and keep its creases apart. */
bool edge_can_collapse(const Triangulation *surface, const Edge *edge);
bool edge_can_flip(const Triangulation *surface, const Edge *edge);

/* Returns the new vertex, at the middle. */
int edge_split(Triangulation *surface, const Edge *edge);
/* Removes the vertex that the edge comes from. */
void edge_collapse(Triangulation *surface, const Edge *edge);
void edge_flip(Triangulation *surface, const Edge *edge);
