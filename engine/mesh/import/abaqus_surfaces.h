/* Abaqus's surfaces and node sets. Which faces they hold is known only once the cells have been joined. */
#pragma once

#include "mesh/core/elements.h"

typedef enum {
    COMBINE_UNION,
    COMBINE_INTERSECTION,
    COMBINE_DIFFERENCE,
} Combination;

/* The arrays are of int. */
typedef struct {
    char *name;
    bool is_node_set;
    GArray *faces;    /* elements that mark faces */
    GArray *exposed;  /* elements whose faces on the boundary belong to it */
    GArray *nodes;    /* it has the boundary faces whose corners are all among them */
    GArray *operands; /* earlier surfaces, of which it is a combination */
    Combination combination;
} AbaqusSurface;

GPtrArray *abaqus_surfaces_new(void);
AbaqusSurface *abaqus_surface_add(GPtrArray *surfaces, const char *name, bool is_node_set);

/* Adds them as patches. Targets are those of elements_to_mapped_mesh(). */
void abaqus_surfaces_name(const GPtrArray *surfaces, const Elements *elements, const int *targets, Mesh *mesh,
                          GPtrArray *warnings);
