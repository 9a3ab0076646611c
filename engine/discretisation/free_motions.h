/* The rigid motions that no support prevents. They are taken out of the loads and the solution, so that
 * a body under balanced loads alone has one answer: the one whose mean motion is zero. */
#pragma once

#include "discretisation/space.h"

/* u = translation + rotation x (position - centre) */
typedef struct {
    Vec3 translation, rotation;
} RigidMotion;

typedef struct {
    Vec3 centre;
    double volume;
    double radius; /* of gyration about the centre */
    int count;
    RigidMotion motion[6]; /* the integral of u_i . u_j over the body is 1 where i = j, else 0 */
} FreeBody;

typedef struct {
    const Space *space;
    int body_count;
    FreeBody *bodies;
    int *group; /* or NULL. For each body of the mesh, the one here that it is part of. */
} FreeMotions;

/* Collective; NULL when every body is held. For each surface point, tilt is the angle by which the
 * direction that is held there is uncertain, as the normal of a faceted surface is. */
FreeMotions *free_motions_find(const Space *space, const Form *form, const double *tilt);
/* The same, where bodies of the mesh move together. Groups are numbered from 0, with none left out. */
FreeMotions *free_motions_find_for_groups(const Space *space, const Form *form, const double *tilt,
                                          const int *group);
void free_motions_free(FreeMotions *self);

/* Collective, and transposes of each other. */
void free_motions_balance(const FreeMotions *self, double *forces);
void free_motions_remove(const FreeMotions *self, double *displacements);

/* The acceleration, at unit density, under a resultant force and its moment about the centre. */
RigidMotion free_body_response(const FreeBody *body, RigidMotion load);

static inline int free_motions_body(const FreeMotions *self, int cell)
{
    const int body = self->space->domain->cell[cell].body;

    return self->group ? self->group[body] : body;
}

static inline Vec3 rigid_displacement(const FreeBody *body, RigidMotion motion, Vec3 position)
{
    return vec_add(motion.translation, vec_cross(motion.rotation, vec_sub(position, body->centre)));
}

static inline RigidMotion rigid_add_scaled(RigidMotion a, double factor, RigidMotion b)
{
    return (RigidMotion){vec_add_scaled(a.translation, factor, b.translation),
                         vec_add_scaled(a.rotation, factor, b.rotation)};
}
