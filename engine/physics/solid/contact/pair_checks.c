/* A contact as it stands before any load, and what may be wrong with it. */
#include "base/position_text.h"
#include "base/text.h"
#include "model/cuts.h"
#include "physics/solid/contact/pair.h"

#include <glib/gi18n-lib.h>

typedef struct {
    double overlap;            /* the largest, m */
    int deepest;               /* its face */
    double weight, coarseness; /* the sum of weight times log(own size / opposite size) */
} Interference;

static Interference measure_side(const Pair *self, int side)
{
    const Traces *traces = self->base.face_geometry->traces;
    g_autoptr(OverlapSearch) search = pair_search(self, side);
    Interference measured = {0};

    for (int face = pair_side_faces(self, side)[0]; face < pair_side_faces(self, side)[1]; face++) {
        const Overlap overlap = pair_overlap(self, search, face, INFINITY);
        const double size = traces_face_size(traces, face);

        if (overlap.area == 0.0)
            continue;
        if (-overlap.offset > measured.overlap) {
            measured.overlap = -overlap.offset;
            measured.deepest = face;
        }
        if (!search)
            continue;

        /* Where the faces are small and near, the pressure will vary most. */
        const double weight = overlap.area / pow(fabs(overlap.offset) + MIN(size, overlap.facing_size), 2.0);
        measured.weight += weight;
        measured.coarseness += weight * log(size / overlap.facing_size);
    }
    return measured;
}

static double mean_size(const Pair *self, int side)
{
    const int *faces = pair_side_faces(self, side);
    double sum = 0.0;

    for (int face = faces[0]; face < faces[1]; face++)
        sum += traces_face_size(self->base.face_geometry->traces, face);
    return sum / (faces[1] - faces[0]);
}

/* The finer side; between equals, that with the first cell. The order in the case plays no part. */
static int choose_side(const Pair *self, const Interference *sides)
{
    const double weight = sides[0].weight + sides[1].weight;
    const double coarseness = weight > 0.0 ? (sides[0].coarseness - sides[1].coarseness) / weight
                                           : log(mean_size(self, 0) / mean_size(self, 1));

    return fabs(coarseness) > 0.03
               ? coarseness > 0.0
               : contact_leading_side(self->base.face_geometry->traces, self->base.patch / 2);
}

/* Whether some face of one side looks towards the other side, or the shape. A few hundred stand for all. */
static bool looks_across(const Pair *self)
{
    const int samples = 400;
    const TraceFace *faces = self->base.face_geometry->traces->faces;
    const int *own = pair_side_faces(self, 0), *other = pair_side_faces(self, 1);

    for (int a = own[0]; a < own[1]; a += 1 + (own[1] - own[0]) / samples) {
        const Vec3 normal = vec_unit(faces[a].area);

        for (int b = other[0]; b < other[1]; b += 1 + (other[1] - other[0]) / samples)
            if (vec_dot(normal, vec_unit(faces[b].area)) < -0.1)
                return true;
        if (self->obstacle &&
            (self->obstacle->radius > 0.0 || vec_dot(normal, self->obstacle->normal) < -0.1))
            return true;
    }
    return false;
}

/* Facets stand for a curved surface only so well; less than this is no overlap of the user's making. */
static double blur(const Pair *self, int face)
{
    const FaceGeometry *face_geometry = self->base.face_geometry;

    return 1e-5 * traces_face_size(face_geometry->traces, face) +
           0.25 * fabs(face_geometry->curvatures[face].height);
}

bool pair_measure_interference(Pair *self, GError **error)
{
    const double deepest_fit = 0.05; /* of the narrower side */
    const ContactSurface *base = &self->base;
    const Interference sides[2] = {measure_side(self, 0), measure_side(self, 1)};
    g_autofree char *patches = cuts_patches_text(base->section);

    self->side = self->obstacle ? 0 : choose_side(self, sides);

    const double deepest =
        deepest_fit *
        MIN(face_geometry_extent(base->face_geometry, base->patch),
            self->obstacle ? INFINITY : face_geometry_extent(base->face_geometry, base->patch + 1));
    const Interference *measured = &sides[self->side];
    const PositionText place = position_text(base->face_geometry->traces->faces[measured->deepest].centre);
    if (!base->face_geometry->finite && !looks_across(self)) {
        section_set_error(base->section, cuts_key(base->section), error,
                          self->obstacle
                              ? _("%s can never meet the plane: no face looks towards it; its normal "
                                  "must point towards the body")
                              : _("%s can never meet: no face of one looks towards the other"),
                          patches);
        return false;
    }
    if (measured->overlap > deepest) {
        section_set_error(
            base->section, cuts_key(base->section), error,
            _("%s start %s m deep in contact, at %s m: the sides overlap, or stand back to back; "
              "move them apart, and close the contact with a load or a displacement"),
            patches, text_of_number(measured->overlap).text, place.text);
        return false;
    }
    self->interference = measured->overlap;
    if (measured->overlap > blur(self, measured->deepest))
        model_warn(base->solid->model,
                   _("[contact %s]: %s start with an overlap of %.3g m, at %s m, which is pressed out as an "
                     "interference fit"),
                   section_name(base->section), patches, measured->overlap, place.text);
    return true;
}

bool pair_refuse_as_apart(const Pair *self, GError **error)
{
    g_autofree char *patches = cuts_patches_text(self->base.section);

    section_set_error(
        self->base.section, cuts_key(self->base.section), error,
        _("%s can never meet: no face has anything opposite it, and nothing else holds the body"), patches);
    return false;
}

void pair_watch(Pair *self, const Step *step, bool touches)
{
    const int fewest_steps = 5;
    const Model *model = self->base.solid->model;
    const Section *timing = case_section(model->problem, "time");
    g_autofree char *patches = cuts_patches_text(self->base.section);

    if (!touches && self->steps_in_touch > 0 && self->steps_in_touch < fewest_steps &&
        !self->warned_of_impact && section_boolean(case_section(model->problem, "solid"), "inertia")) {
        self->warned_of_impact = true;
        model_warn(model,
                   _("[contact %s]: an impact before t = %s s took fewer than %d steps, so its force and the "
                     "rebound "
                     "are wrong; use a shorter step"),
                   section_name(self->base.section), text_of_number(step->end).text, fewest_steps);
    }
    self->steps_in_touch = touches ? self->steps_in_touch + 1 : 0;
    if (self->history.has_touched == 0.0 && step->to == 1.0 &&
        step->end >= (timing ? section_number(timing, "end") : 1.0))
        model_warn(model, _("[contact %s]: %s never came into contact"), section_name(self->base.section),
                   patches);
}
