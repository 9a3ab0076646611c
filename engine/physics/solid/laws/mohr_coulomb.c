/* Perfect Mohr-Coulomb plasticity, tension positive. With principal stresses s_max >= s_mid >= s_min,
 *
 *     f = (s_max - s_min) + (s_max + s_min) sin(phi) - 2 c cos(phi) <= 0,
 *
 * and the flow is normal to the same surface with the dilation angle psi for phi. The stress returns to a
 * face of the pyramid, to an edge, or to the apex (Clausen, Damkilde and Andersen 2006). The history is ep
 * and epsilon_p. */
#include "base/eigen.h"
#include "physics/solid/laws/elastic.h"

typedef struct {
    Elastic elastic;
    double strength; /* 2 c cos(phi) */
    double sin_friction, sin_dilation;
} MohrCoulomb;

#define ANGLE_KEY(key_name, key_label, key_help)                                          \
    {                                                                                     \
        .name = (key_name), .label = (key_label), .help = (key_help), .type = KEY_NUMBER, \
        .flags = KEY_REQUIRED | KEY_VARIES_IN_SPACE, .dimension = DIMENSION_ANGLE,        \
        .minimum = {BOUND_INCLUDED, 0.0}, .maximum = {BOUND_EXCLUDED, G_PI_2},            \
    }

static const Key keys[] = {
    ELASTIC_KEYS,
    {.name = "cohesion",
     .label = N_("Cohesion"),
     .help = N_("The shear strength under no normal stress."),
     .type = KEY_NUMBER,
     .flags = KEY_REQUIRED | KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_PRESSURE,
     .minimum = {BOUND_INCLUDED, 0.0}},
    ANGLE_KEY("friction-angle", N_("Friction angle"), N_("Angle of internal friction.")),
    ANGLE_KEY("dilation-angle", N_("Dilation angle"),
              N_("Dilatancy angle; at most the friction angle, which gives associated flow.")),
    {0},
};

static int read_constants(Properties *properties, void *constants)
{
    MohrCoulomb *self = constants;
    const double friction = property(properties, "friction-angle");
    const double dilation = property(properties, "dilation-angle");

    elastic_read(properties, &self->elastic);
    self->strength = 2.0 * property(properties, "cohesion") * cos(friction);
    self->sin_friction = sin(friction);
    self->sin_dilation = sin(dilation);
    if (dilation > friction * (1.0 + 1e-12))
        properties_refuse(properties, "dilation-angle", "%s", _("must not exceed the friction angle"));
    if (self->strength == 0.0 && friction == 0.0)
        properties_refuse(properties, "cohesion", "%s",
                          _("with no friction either, the material has no strength"));
    return 7;
}

/* Principal values rise from x to z. A face pairs a larger one with a smaller. */
static Vec3 face_normal(double sine, int larger, int smaller)
{
    return vec_add_scaled(vec_scale(1.0 + sine, vec_axis(larger)), sine - 1.0, vec_axis(smaller));
}

/* The stress that a unit of flow on the face relieves. */
static Vec3 face_relief(const MohrCoulomb *self, int larger, int smaller)
{
    const double spherical = (self->elastic.kappa - 2.0 / 3.0 * self->elastic.mu) * 2.0 * self->sin_dilation;

    return vec_add_scaled(vec3(spherical, spherical, spherical), 2.0 * self->elastic.mu,
                          face_normal(self->sin_dilation, larger, smaller));
}

static Vec3 return_to_surface(const MohrCoulomb *self, Vec3 trial)
{
    const Vec3 normal = face_normal(self->sin_friction, 2, 0);
    const Vec3 relief = face_relief(self, 2, 0);
    const double f = vec_dot(normal, trial) - self->strength;
    const Vec3 on_face = vec_add_scaled(trial, -f / vec_dot(normal, relief), relief);

    if (on_face.x <= on_face.y && on_face.y <= on_face.z)
        return on_face;

    /* The middle stress meets whichever of the others reaches it first; then two faces flow. */
    const bool meets_largest =
        (trial.z - trial.y) * (1.0 - self->sin_dilation) < (trial.y - trial.x) * (1.0 + self->sin_dilation);
    const int larger = meets_largest ? 1 : 2;
    const Vec3 other_normal = face_normal(self->sin_friction, larger, larger - 1);
    const Vec3 other_relief = face_relief(self, larger, larger - 1);
    const double other_f = vec_dot(other_normal, trial) - self->strength;
    const double own = vec_dot(normal, relief);
    const double cross = vec_dot(normal, other_relief);
    const double determinant = own * own - cross * cross;
    const Vec3 on_edge =
        vec_add_scaled(vec_add_scaled(trial, -(own * f - cross * other_f) / determinant, relief),
                       -(own * other_f - cross * f) / determinant, other_relief);

    if (on_edge.x <= on_edge.z || self->sin_friction == 0.0)
        return on_edge;

    const double apex = 0.5 * self->strength / self->sin_friction;
    return vec3(apex, apex, apex);
}

static Tensor stress(const void *constants, const LawPoint *point)
{
    const MohrCoulomb *self = constants;
    const Tensor plastic = tensor_from_six(point->old_state + 1);
    const Tensor trial = hooke(&self->elastic, tensor_add_scaled(point->deformation, -1.0, plastic));
    SmallMatrix matrix = {0};
    Vec3 principal;

    for (int i = 0; i < 3; i++)
        memcpy(matrix.at[i], trial.at[i], sizeof trial.at[i]);

    const SmallMatrix axes = symmetric_eigen(matrix, 3, principal.at);
    if (!point->may_yield || vec_dot(face_normal(self->sin_friction, 2, 0), principal) <= self->strength)
        return trial;

    const Vec3 drop = vec_sub(principal, return_to_surface(self, principal));
    Tensor relief = {0};
    for (int k = 0; k < 3; k++) {
        const Vec3 axis = vec3(axes.at[k][0], axes.at[k][1], axes.at[k][2]);

        relief = tensor_add_scaled(relief, drop.at[k], tensor_outer(axis, axis));
    }

    const Tensor flow = tensor_add_spherical(tensor_scale(0.5 / self->elastic.mu, tensor_deviator(relief)),
                                             tensor_trace(relief) / (9.0 * self->elastic.kappa));
    point->state[0] += sqrt(2.0 / 3.0) * tensor_norm(flow);
    tensor_to_six(tensor_add_scaled(plastic, 1.0, flow), point->state + 1);
    return tensor_add_scaled(trial, -1.0, relief);
}

const Law mohr_coulomb_law = {
    .keys = LAW_KEYS("mohr-coulomb", N_("Mohr-Coulomb"), keys, NULL),
    .flags = LAW_PLASTIC | LAW_UNSYMMETRIC | LAW_FRICTIONAL,
    .constants_size = sizeof(MohrCoulomb),
    .read = read_constants,
    .stress = stress,
};
