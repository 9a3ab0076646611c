/* Where the two sides of a case's contacts lie against each other, as weights that any physics can use. */
#pragma once

#include "discretisation/mortar/overlap.h"
#include "model/model.h"

/* The mean over part of one face, less that over the faces opposite. */
typedef struct {
    int first_segment, segment_count;
    double area;       /* undeformed, m^2 */
    double compliance; /* of the cells on both sides, with the stiffness of the traces that it was found on */
} MortarLink;

typedef struct {
    GArray *links, *segments; /* MortarLink, MortarSegment */
} Closure;

/* Collective. The sides of all the contacts; their faces have the same numbers for every physics. */
Traces *contact_traces_new(const Model *model, const Stiffness *stiffness);

Closure *closure_new(void);
void closure_free(Closure *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Closure, closure_free)

void closure_clear(Closure *self);
void closure_add(Closure *self, const MortarSegment *segments, int count, double area, double compliance);
void closure_add_from(Closure *self, const Closure *other, int link);

static inline const MortarLink *closure_link(const Closure *self, int link)
{
    return &g_array_index(self->links, MortarLink, link);
}

/* Its own face's comes first. */
static inline const MortarSegment *closure_segments(const Closure *self, int link)
{
    return &g_array_index(self->segments, MortarSegment, closure_link(self, link)->first_segment);
}

/* Adds a link for each face of a contact's finer side whose gap is at most this, m, and returns that side. */
int closure_add_touching(Closure *self, const FaceGeometry *geometry, int contact, double gap);
/* The same for a bond, whose gap may be a tenth of a face either way. -1, with the error set, if nothing
 * touches. */
int closure_add_bonded(Closure *self, const FaceGeometry *geometry, const Case *problem, int contact,
                       GError **error);

/* The side with the first cell. It settles ties between the two, whichever the case names first. */
static inline int contact_leading_side(const Traces *traces, int contact)
{
    const int *start = traces->patch_start + 2 * (gsize)contact;

    return traces->faces[start[1]].cell_id < traces->faces[start[0]].cell_id;
}
