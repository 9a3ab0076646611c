#include "model/closure.h"

#include "model/cuts.h"

#include <glib/gi18n-lib.h>

/* Two meshes of one curved surface lie up to about this far apart, in sizes of the larger face. */
static const double bond_reach = 0.1;

Traces *contact_traces_new(const Model *model, const Stiffness *stiffness)
{
    const int sides = 2 * contact_section_count(model->problem);
    g_auto(GStrv) names = g_new0(char *, sides + 1);

    for (int i = 0; i < sides; i++) {
        const char *kind = NULL;
        const Section *section = contact_section(model->problem, i / 2, &kind);

        names[i] = cuts_side_name(kind, section, i % 2);
    }
    return traces_new(model->space, stiffness, (const char *const *)names);
}

Closure *closure_new(void)
{
    Closure *self = g_new(Closure, 1);

    *self = (Closure){g_array_new(FALSE, FALSE, sizeof(MortarLink)),
                      g_array_new(FALSE, FALSE, sizeof(MortarSegment))};
    return self;
}

void closure_free(Closure *self)
{
    g_array_unref(self->links);
    g_array_unref(self->segments);
    g_free(self);
}

void closure_clear(Closure *self)
{
    g_array_set_size(self->links, 0);
    g_array_set_size(self->segments, 0);
}

void closure_add(Closure *self, const MortarSegment *segments, int count, double area, double compliance)
{
    g_array_append_vals(self->links, &(MortarLink){(int)self->segments->len, count, area, compliance}, 1);
    g_array_append_vals(self->segments, segments, count);
}

void closure_add_from(Closure *self, const Closure *other, int link)
{
    const MortarLink *from = closure_link(other, link);

    closure_add(self, closure_segments(other, link), from->segment_count, from->area, from->compliance);
}

/* With a gap that is not a number, the reach of a bond. */
static Closure *link_side(const FaceGeometry *geometry, int contact, int side, double gap)
{
    const Traces *traces = geometry->traces;
    const int *faces = &traces->patch_start[2 * contact + side];
    g_autoptr(OverlapSearch) search = overlap_search_new(geometry, 2 * contact + 1 - side);
    Closure *found = closure_new();

    for (int face = faces[0]; face < faces[1]; face++) {
        const double size = traces_face_size(traces, face);
        const Overlap overlap = overlap_find(search, face, size);

        if (overlap.area > 0.0 &&
            (isnan(gap) ? fabs(overlap.offset) < bond_reach * MAX(size, overlap.facing_size)
                        : overlap.offset <= gap))
            closure_add(found, (MortarSegment *)overlap.segments->data, (int)overlap.segments->len,
                        overlap.area, overlap.compliance);
    }
    return found;
}

int closure_add_touching(Closure *self, const FaceGeometry *geometry, int contact, double gap)
{
    g_autoptr(Closure) first = link_side(geometry, contact, 0, gap);
    g_autoptr(Closure) second = link_side(geometry, contact, 1, gap);
    const int side = first->links->len != second->links->len
                         ? second->links->len > first->links->len
                         : contact_leading_side(geometry->traces, contact);
    const Closure *finer = side ? second : first;

    for (guint link = 0; link < finer->links->len; link++)
        closure_add_from(self, finer, (int)link);
    return side;
}

int closure_add_bonded(Closure *self, const FaceGeometry *geometry, const Case *problem, int contact,
                       GError **error)
{
    const Section *section = contact_section(problem, contact, NULL);
    const guint before = self->links->len;
    const int side = closure_add_touching(self, geometry, contact, NAN);

    if (self->links->len > before)
        return side;

    g_autofree char *names = cuts_patches_text(section);
    section_set_error(section, cuts_key(section), error, _("%s do not touch, so there is nothing to bond"),
                      names);
    return -1;
}
