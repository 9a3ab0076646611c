#include "physics/solid/contact/crack.h"

#include "base/position_text.h"
#include "base/text.h"
#include "discretisation/mortar/overlap.h"
#include "model/cuts.h"
#include "physics/solid/contact/cohesion.h"

#include <glib/gi18n-lib.h>

typedef struct {
    int faces[2];
    double area;
    double of_cells; /* Pa/m */
    Vec3 normal;
    Cohesion law;
} Bond;

typedef struct {
    ContactSurface base;
    int count;
    Bond *bonds;
    CohesiveState *accepted;
    int furthest; /* the most that the front has advanced in this step, as revise counts it */
} Crack;

static void crack_free(ContactSurface *base)
{
    Crack *self = (Crack *)base;

    g_free(self->bonds);
    g_free(self->accepted);
    g_free(self);
}

static CohesiveState state_at(const Crack *self, int i, Lanes jump)
{
    return cohesion_advance(&self->bonds[i].law, self->accepted[i], self->bonds[i].normal,
                            lanes_to_vec(jump));
}

static void crack_begin(ContactSurface *base, const Step *step G_GNUC_UNUSED)
{
    ((Crack *)base)->furthest = 0;
}

static void crack_join(ContactSurface *base)
{
    Crack *self = (Crack *)base;

    for (Bond *bond = self->bonds; bond < self->bonds + self->count; bond++) {
        const Vec3 centre = base->face_geometry->traces->faces[bond->faces[0]].centre;
        const MortarSegment segments[2] = {overlap_whole_face(base->face_geometry, bond->faces[0], -1.0),
                                           overlap_whole_face(base->face_geometry, bond->faces[1], 1.0)};

        bond->normal = vec_unit(vec_sub(face_geometry_normal(base->face_geometry, bond->faces[0], centre),
                                        face_geometry_normal(base->face_geometry, bond->faces[1], centre)));
        mortar_add(base->mortar, segments, 2);
    }
}

static void crack_respond(const ContactSurface *base, Lanes *jumps)
{
    const Crack *self = (const Crack *)base;

    for (int i = 0; i < self->count; i++) {
        const Bond *bond = &self->bonds[i];

        jumps[i] = bond->area * lanes_from_vec(cohesion_traction(&bond->law, state_at(self, i, jumps[i]),
                                                                 bond->normal, lanes_to_vec(jumps[i])));
    }
}

static bool crack_revise(ContactSurface *base, const Lanes *displacements G_GNUC_UNUSED)
{
    Crack *self = (Crack *)base;
    const int before = self->furthest;
    int stages = 0;

    for (int i = 0; i < self->count; i++)
        stages += (int)ceil(4.0 * state_at(self, i, base->jumps[i]).spent);
    self->furthest = MAX(before, stages);
    return stages > before;
}

static void crack_linearise(ContactSurface *base, WeakSpring weak_spring, bool at_rest)
{
    const double slack = 1e-11; /* of the cells' stiffness: holds a piece that has come off */
    const Crack *self = (const Crack *)base;

    for (int i = 0; i < self->count; i++) {
        const Bond *bond = &self->bonds[i];
        const Vec3 jump = lanes_to_vec(base->jumps[i]);
        const CohesiveState state = state_at(self, i, base->jumps[i]);
        const bool growing = !at_rest && state.secant < self->accepted[i].secant;
        const double whole = bond->area * bond->law.penalty;
        PenaltySpring *spring = mortar_spring(base->mortar, base->first_constraint + i);

        *spring = (PenaltySpring){
            .tangent =
                tensor_scale(bond->area, cohesion_tangent(&bond->law, state, bond->normal, jump, growing)),
            .of_cells = bond->area * bond->of_cells,
        };
        spring_set_axes(spring, base->face_geometry->dimension, bond->normal,
                        face_geometry_edge(base->face_geometry, bond->faces[0]));
        for (int k = 0; k < 3; k++) {
            const double along = vec_dot(spring->axis[k], tensor_apply(spring->tangent, spring->axis[k]));

            spring->stiffness[k] = MIN(fabs(along), whole);
            spring_stiffen(spring, k, weak_spring.needed ? slack * spring->of_cells : 0.0);
        }
    }
}

static void crack_accept(ContactSurface *base, const Step *step G_GNUC_UNUSED)
{
    Crack *self = (Crack *)base;

    for (int i = 0; i < self->count; i++)
        self->accepted[i] = state_at(self, i, base->jumps[i]);
}

/* The penalty depends on the cells, and the secant is a share of it. A damaged bond keeps its stiffness in
 * Pa/m. */
static void crack_adopt(ContactSurface *base, const ContactSurface *old_base, const int *matches)
{
    Crack *self = (Crack *)base;
    const Crack *old = (const Crack *)old_base;
    g_autofree int *bond_of = g_new0(int, old_base->face_geometry->traces->face_count + 1);

    for (int i = 0; i < old->count; i++)
        bond_of[old->bonds[i].faces[0]] = bond_of[old->bonds[i].faces[1]] = i;
    for (int i = 0; i < self->count; i++) {
        if (matches[i] < 0)
            continue;

        const int source = bond_of[matches[i]];
        CohesiveState *state = &self->accepted[i];
        *state = old->accepted[source];
        if (state->secant < 1.0)
            state->secant =
                MIN(state->secant * old->bonds[source].law.penalty / self->bonds[i].law.penalty, 1.0);
    }
}

static void crack_fill_results(const ContactSurface *base, double (*faces)[FACE_RESULT_COUNT],
                               double *global_outputs)
{
    const Crack *self = (const Crack *)base;

    for (int i = 0; i < self->count; i++) {
        const Bond *bond = &self->bonds[i];
        const Vec3 jump = lanes_to_vec(base->jumps[i]);
        const Vec3 traction = cohesion_traction(&bond->law, self->accepted[i], bond->normal, jump);

        for (int side = 0; side < 2; side++) {
            double *results = faces[bond->faces[side]];

            memcpy(results + FACE_TRACTION, vec_scale(side ? -1.0 : 1.0, traction).at, sizeof(Vec3));
            results[FACE_DAMAGE] = self->accepted[i].spent;
            results[FACE_OPENING] = vec_dot(jump, bond->normal);
            results[FACE_SLIP] = vec_norm(vec_cross(jump, bond->normal));
        }
        global_outputs[0] += bond->area * self->accepted[i].spent;
        global_outputs[1] += bond->area * self->accepted[i].energy;
        global_outputs[2] = MAX(global_outputs[2], -vec_dot(jump, bond->normal));
    }
}

static Cohesion read_law(const Section *section)
{
    static const char *const keys[2][2] = {{"strength", "shear-strength"},
                                           {"fracture-energy", "shear-fracture-energy"}};
    Cohesion law = {softening_find(section_text(section, "law")),
                    .exponent = section_number(section, "mixed-mode-exponent")};

    for (int mode = 0; mode < 2; mode++) {
        law.strength[mode] = section_number(section, keys[0][mode && section_has(section, keys[0][1])]);
        law.energy[mode] = section_number(section, keys[1][mode && section_has(section, keys[1][1])]);
    }
    return law;
}

/* Twice the volume over the surface: the thickness of a slender body, and less than that of a stout one. */
static double *body_thicknesses(const Space *space)
{
    const Domain *domain = space->domain;
    const int bodies = domain->size.body_count;
    double *sums = g_new0(double, 2 * (gsize)bodies);

    for (int cell = 0; cell < domain->size.owned_cells; cell++) {
        sums[domain->cell[cell].body] += 2.0 * domain->geometry->cell_volume[cell];
        for (int q = space->surface_start[space->sides.faces.start[cell]];
             q < space->surface_start[space->sides.faces.start[cell + 1]]; q++)
            sums[bodies + domain->cell[cell].body] += vec_norm(space->surface[q].area);
    }
    parallel_sum_each(sums, 2 * bodies);
    for (int body = 0; body < bodies; body++)
        sums[body] /= sums[bodies + body];
    return sums;
}

/* The zone that softens is about l = E' G / strength^2 long, and (l t^3)^(1/4) in an arm that is thinner. */
static double zone_length(const Cohesion *law, const TraceFace *face, double thickness)
{
    const Stiffness stiffness = face->stiffness;
    const double modulus = stiffness.shear * (2.0 - stiffness.shear / stiffness.normal);
    const double length = modulus * MIN(law->energy[0] / pow(law->strength[0], 2.0),
                                        law->energy[1] / pow(law->strength[1], 2.0));

    return MIN(length, pow(length, 0.25) * pow(thickness, 0.75));
}

static void warn_of_coarse_faces(const Crack *self, const Cohesion *law)
{
    const double faces_in_zone = 3.0;
    const Traces *traces = self->base.face_geometry->traces;
    const int first = contact_surface_first_face(&self->base);
    g_autofree double *thickness = body_thicknesses(traces->space);
    g_autofree char *patches = cuts_patches_text(self->base.section);
    double worst = 1.0, needed = 0.0;
    int coarsest = -1;

    for (int face = first; face < first + 2 * self->count; face++) {
        const double size =
            zone_length(law, &traces->faces[face], thickness[traces->faces[face].body]) / faces_in_zone;

        if (traces_face_size(traces, face) > worst * size) {
            worst = traces_face_size(traces, face) / size;
            needed = size;
            coarsest = face;
        }
    }
    if (coarsest >= 0)
        model_warn(
            self->base.solid->model,
            _("[cohesive %s]: the faces of %s are too coarse for the zone that softens, as at %s m, and the "
              "crack may need too much load; use a cell size of at most %.2g m there"),
            section_name(self->base.section), patches, position_text(traces->faces[coarsest].centre).text,
            needed);
}

/* Ligaments bridge the crack until its energy is spent, which an exponential law only approaches. */
static double crack_closed_area(const ContactSurface *base, int i)
{
    const double broken = 0.999;
    const Crack *self = (const Crack *)base;
    const Bond *bond = &self->bonds[i];
    const double opening = vec_dot(lanes_to_vec(base->jumps[i]), bond->normal);

    return state_at(self, i, base->jumps[i]).spent < broken ||
                   opening < CLOSED_GAP * traces_face_size(base->face_geometry->traces, bond->faces[0])
               ? bond->area
               : 0.0;
}

static ContactSurface *crack_new(const ContactSurface *base, GError **error G_GNUC_UNUSED)
{
    const Traces *traces = base->face_geometry->traces;
    const Cohesion law = read_law(base->section);
    g_autoptr(BoxTree) twins = overlap_centres(base->face_geometry, base->patch + 1);
    Crack *self = g_new(Crack, 1);

    *self = (Crack){*base, contact_surface_face_count(base) / 2};
    self->base.type = &crack_type;
    self->base.symmetric = law.strength[0] == law.strength[1] && law.energy[0] == law.energy[1];
    self->bonds = g_new0(Bond, self->count + 1);
    self->accepted = g_new0(CohesiveState, self->count + 1);
    for (int i = 0; i < self->count; i++) {
        const int face = contact_surface_first_face(base) + i;
        const int twin =
            traces->patch_start[base->patch + 1] + box_tree_nearest(twins, traces->faces[face].centre);
        Bond *bond = &self->bonds[i];

        *bond = (Bond){{face, twin},
                       face_geometry_area(base->face_geometry, face),
                       1.0 / (face_compliance(&traces->faces[face]) + face_compliance(&traces->faces[twin])),
                       .law = law};
        bond->law.penalty = MAX(PENALTY_RATIO * bond->of_cells, cohesion_least_penalty(&law));
        self->accepted[i].secant = 1.0;
    }
    physics_store(base->solid, "cohesive-1", STORED_ONCE, MAP_BY_FACES,
                  self->count * (int)(sizeof(CohesiveState) / sizeof(double)), (double *)self->accepted);
    warn_of_coarse_faces(self, &law);
    return &self->base;
}

const ContactSurfaceType crack_type = {
    .kind = "cohesive",
    .global_outputs = (const char *const[]){"crack-area", "dissipated-energy", "penetration", NULL},
    .create = crack_new,
    .free = crack_free,
    .join = crack_join,
    .begin = crack_begin,
    .respond = crack_respond,
    .revise = crack_revise,
    .linearise = crack_linearise,
    .accept = crack_accept,
    .adopt = crack_adopt,
    .closed_area = crack_closed_area,
    .fill_results = crack_fill_results,
};
