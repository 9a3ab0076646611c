/* A way to solve two physics that need each other's fields. To the driver it is one physics, which has no
 * fields of its own. Physics that no coupling names are solved in turn until they agree. */
#pragma once

#include "model/physics.h"

/* These come in this order, and are collective. */
typedef struct {
    const PhysicsKind *members[2]; /* it acts in every case that has both */
    /* Only rank 0 has the meshes, one for each medium, and only its problems count. */
    Physics *(*create)(const Case *problem, const MediumMesh *meshes, Problems *problems);
    /* Optional; before the physics are created on the models, one for each medium. */
    void (*lay_on)(Physics *self, Model *const *models);
    void (*join)(Physics *self, Physics *first, Physics *second);
} CouplingType;
