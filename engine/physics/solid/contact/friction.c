#include "physics/solid/contact/friction.h"

#include <stdbool.h>

ContactStatus friction_status(const ContactPenalty *law, ContactStatus last, Vec3 traction, Vec3 stretch)
{
    const double share = fmin(law->cell_stiffness / law->penalty, 1.0);
    const Vec3 z = vec_add_scaled(vec_scale(1.0 - share, traction), share * law->penalty, stretch);
    const Vec3 shear = tangential(z, law->normal);
    const double limit = -law->friction * vec_dot(z, law->normal);
    const double slip = vec_norm(tangential(stretch, law->normal));
    const bool was_within_limit =
        vec_norm(tangential(traction, law->normal)) <= -law->friction * vec_dot(traction, law->normal);

    if (vec_dot(z, law->normal) > 0.0)
        return (ContactStatus){CONTACT_OPEN};
    if (law->friction == 0.0)
        return (ContactStatus){CONTACT_SLIP};
    /* A slip that turns back may have passed through sticking. Held fast so far from its start, a face would
     * wrench its neighbours, so it is first drawn back by ten times the limit. It sticks if less than the
     * limit will do. */
    if (last.kind == CONTACT_SLIP && vec_norm(shear) > limit && vec_dot(shear, last.direction) < 0.0)
        return (ContactStatus){CONTACT_STICK, .sideways = fmin(10.0 * limit / (law->penalty * slip), 1.0)};
    if (vec_norm(shear) <= limit || (last.kind == CONTACT_STICK && last.sideways < 1.0 && was_within_limit))
        return (ContactStatus){CONTACT_STICK, .sideways = 1.0};

    const double ratio = limit / vec_norm(shear);
    return (ContactStatus){CONTACT_SLIP, vec_unit(shear), share * ratio / (1.0 - (1.0 - share) * ratio)};
}

Tensor friction_stiffness(const ContactPenalty *law, ContactStatus status)
{
    const Vec3 n = law->normal;
    const Vec3 s = vec_unit(tangential(status.direction, n));
    const Vec3 across = vec_cross(n, s);

    if (status.kind == CONTACT_OPEN)
        return (Tensor){0};
    if (status.kind == CONTACT_STICK)
        return tensor_scale(
            law->penalty,
            tensor_add_spherical(tensor_scale(1.0 - status.sideways, tensor_outer(n, n)), status.sideways));
    return tensor_scale(law->penalty, tensor_add_scaled(tensor_outer(vec_add_scaled(n, -law->friction, s), n),
                                                        status.sideways, tensor_outer(across, across)));
}
