/* The stretch and the traction of each constraint of a contact, on its present branch of the law. */
#include "physics/solid/contact/pair.h"

Vec3 pair_accepted_traction(const Pair *self, const ContactPoint *point)
{
    const double *parts = pair_face_history(self, point->face)->traction;

    return vec_add_scaled(vec_add_scaled(vec_scale(parts[0], point->axis[0]), parts[1], point->axis[1]),
                          parts[2], point->axis[2]);
}

Vec3 pair_stretch_at(const Pair *self, const ContactPoint *point, Vec3 jump)
{
    const Vec3 normal = point->law.normal;
    const Vec3 slip = vec_add_scaled(vec_sub(jump, point->start_jump), 1.0 / point->law.penalty,
                                     pair_accepted_traction(self, point));

    return vec_add_scaled(tangential(slip, normal), point->offset + self->relief + vec_dot(jump, normal),
                          normal);
}

Vec3 pair_stretch(const Pair *self, int i, Lanes jump)
{
    const ContactPoint *point = pair_contact_point(self, i);
    const Pose pose = self->obstacle ? self->obstacle->now : (Pose){0};

    return pair_stretch_at(self, point, vec_add(lanes_to_vec(jump), pose_jump(pose, point->lever)));
}

Vec3 pair_traction(const Pair *self, int i, Lanes jump)
{
    return tensor_apply(friction_stiffness(&pair_contact_point(self, i)->law, pair_state(self, i)->status),
                        pair_stretch(self, i, jump));
}
