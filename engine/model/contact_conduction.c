#include "model/contact_conduction.h"

#include "base/text.h"
#include "model/contact_sections.h"

/* A perfect contact has the resistance of this fraction of the cells on either side. */
static const double perfect_resistance = 1e-4;
/* Of the model's size. Sides that are drawn closer, and that nothing moves, touch. */
static const double small_gap = 1e-4;
/* A face on the rim of a contact can open when it conducts and close when it does not. After this many rounds
 * of one part, faces that have conducted go on doing so. */
static const int patient_rounds = 8;
/* Of the closed area. More than a rim's worth of such faces means that there is no steady state (Barber
 * 1978). */
static const double tolerated_excess = 0.1;

struct ContactConduction {
    const Model *model;
    ContactRules rules;
    Traces *traces;
    MortarTerm term;
    Closure *bonds;
    Closure *drawn, *facing; /* of the other contacts: what touches as drawn, and all that could */
    Closure *conducting;     /* of those, in the term */
    int rounds;
};

static int contact_of(const ContactConduction *self, const Closure *closure, int link)
{
    return self->traces->faces[closure_segments(closure, link)->face].patch / 2;
}

static const Closure *closed(const ContactConduction *self)
{
    return self->rules.closure && self->rules.closure->values ? self->rules.closure->values : self->drawn;
}

static void add_springs(ContactConduction *self, const Closure *closure)
{
    for (int i = 0; i < (int)closure->links->len; i++) {
        const MortarLink *link = closure_link(closure, i);
        const MortarSegment *segments = closure_segments(closure, i);
        const Section *section = contact_section(self->model->problem, contact_of(self, closure, i), NULL);
        const char *key = self->rules.conductance_key;
        double of_cells = 0.0; /* resistance of a unit of area */

        for (int k = 0; k < link->segment_count; k++)
            of_cells +=
                fabs(segments[k].moments[TERM_1]) * face_compliance(&self->traces->faces[segments[k].face]);

        const double given = key && section_has(section, key) ? 1.0 / section_number(section, key) : 0.0;
        const double conductance = link->area / MAX(given, perfect_resistance * of_cells);
        const int constraint = mortar_add(self->term.mortar, segments, link->segment_count);
        *mortar_spring(self->term.mortar, constraint) = (PenaltySpring){
            .tangent = {{{conductance}}},
            .axis = {vec_axis(0), vec_axis(1), vec_axis(2)},
            .stiffness = {conductance},
            .of_cells = link->area / of_cells,
        };
    }
}

static void join(ContactConduction *self)
{
    mortar_clear(self->term.mortar);
    add_springs(self, self->bonds);
    add_springs(self, self->conducting);
}

static void link_contact(ContactConduction *self, const FaceGeometry *geometry, int contact)
{
    const Section *section = contact_section(self->model->problem, contact, NULL);
    const double gap = small_gap * domain_length(self->model->domain);
    const guint before = self->drawn->links->len;

    closure_add_touching(self->drawn, geometry, contact, gap);
    if (self->rules.closure)
        closure_add_touching(self->facing, geometry, contact, INFINITY);
    else if (self->drawn->links->len == before)
        model_warn(self->model,
                   _("[contact %s]: its sides do not touch, to within %s m, so nothing passes between them"),
                   section_name(section), text_of_number(gap).text);
}

static bool find_links(ContactConduction *self, GError **error)
{
    const Case *problem = self->model->problem;
    FaceGeometry *geometry = face_geometry_new(self->traces, false);
    g_autofree Lanes *at_rest = g_new0(Lanes, self->traces->node_count + 1);
    bool ok = true;

    face_geometry_place(geometry, at_rest);
    for (int i = 0; ok && i < contact_section_count(problem); i++) {
        const Section *section = contact_section(problem, i, NULL);

        if (section_boolean(section, "bonded")) {
            ok = closure_add_bonded(self->bonds, geometry, problem, i, error) >= 0;
        } else if (!contact_is_rigid(section) && !self->rules.only_bonds) {
            link_contact(self, geometry, i);
        }
    }
    face_geometry_free(geometry);
    return ok;
}

static void add_all(Closure *to, const Closure *from)
{
    for (guint link = 0; link < from->links->len; link++)
        closure_add_from(to, from, (int)link);
}

ContactConduction *contact_conduction_new(const Model *model, const Stiffness *conductivity,
                                          ContactRules rules, GError **error)
{
    ContactConduction *self = g_new(ContactConduction, 1);
    Traces *traces = contact_traces_new(model, conductivity);

    *self = (ContactConduction){model,         rules,         traces,        {mortar_new(traces)},
                                closure_new(), closure_new(), closure_new(), closure_new()};
    if (!find_links(self, error)) {
        contact_conduction_free(self);
        return NULL;
    }
    add_all(self->conducting, self->drawn);
    join(self);
    return self;
}

void contact_conduction_free(ContactConduction *self)
{
    closure_free(self->bonds);
    closure_free(self->drawn);
    closure_free(self->facing);
    closure_free(self->conducting);
    mortar_free(self->term.mortar);
    traces_free(self->traces);
    g_free(self);
}

const MortarTerm *contact_conduction_term(const ContactConduction *self)
{
    return &self->term;
}

/* Returns whether an anchor has reached another body. */
static bool spread_anchors(const ContactConduction *self, const Closure *closure, double *anchors)
{
    bool spread = false;

    for (int link = 0; link < (int)closure->links->len; link++) {
        const MortarSegment *segments = closure_segments(closure, link);
        double *own = &anchors[self->traces->faces[segments->face].body];

        for (int k = 1; k < closure_link(closure, link)->segment_count; k++) {
            double *other = &anchors[self->traces->faces[segments[k].face].body];

            spread |= (*own > 0.0) != (*other > 0.0);
            *own = *other = MAX(*own, *other);
        }
    }
    return spread;
}

bool contact_conduction_anchors_all(const ContactConduction *self, const Boundary *boundary, bool hopeful)
{
    const Space *space = boundary->model->space;
    const int bodies = space->domain->size.body_count;
    g_autofree double *anchors = g_new0(double, bodies);

    for (int side = 0; side < space->sides.owned; side++)
        anchors[space->domain->cell[space->sides.cell[side]].body] += boundary_anchors(boundary, side);
    parallel_sum_each(anchors, bodies);
    while (self &&
           (spread_anchors(self, self->bonds, anchors) || spread_anchors(self, closed(self), anchors) ||
            (hopeful && spread_anchors(self, self->facing, anchors))))
        ;
    for (int body = 0; body < bodies; body++)
        if (anchors[body] == 0.0)
            return false;
    return true;
}

/* Adds the links on faces that have none yet, and whose other side has none either. */
static void add_missing(const ContactConduction *self, Closure *to, const Closure *from)
{
    g_autofree bool *linked = g_new0(bool, self->traces->face_count + 1);

    for (guint link = 0; link < to->links->len; link++)
        linked[closure_segments(to, (int)link)->face] = true;
    for (int link = 0; link < (int)from->links->len; link++) {
        const MortarSegment *segments = closure_segments(from, link);
        bool taken = false;

        for (int k = 0; k < closure_link(from, link)->segment_count; k++)
            taken |= linked[segments[k].face];
        if (!taken)
            closure_add_from(to, from, link);
    }
}

static bool same_segments(const Closure *a, const Closure *b)
{
    bool same = a->segments->len == b->segments->len;

    for (guint i = 0; same && i < a->segments->len; i++) {
        const MortarSegment *first = &g_array_index(a->segments, MortarSegment, i);
        const MortarSegment *second = &g_array_index(b->segments, MortarSegment, i);

        same = first->face == second->face;
        for (int term = 0; term < TERM_COUNT; term++)
            same &= first->moments[term] == second->moments[term];
    }
    return same;
}

bool contact_conduction_follow(ContactConduction *self, const Boundary *boundary)
{
    if (!self->rules.closure)
        return false;

    Closure *next = closure_new();
    add_all(next, closed(self));
    if (!self->model->transient && !contact_conduction_anchors_all(self, boundary, false))
        add_missing(self, next, self->facing);
    if (self->rounds > patient_rounds)
        add_missing(self, next, self->conducting);
    if (same_segments(next, self->conducting)) {
        closure_free(next);
        return false;
    }
    closure_free(self->conducting);
    self->conducting = next;
    self->rounds++;
    join(self);
    return true;
}

void contact_conduction_end_part(ContactConduction *self)
{
    self->rounds = 0;
}

static double area_of(const ContactConduction *self, const Closure *closure, int contact)
{
    double area = 0.0;

    for (int link = 0; link < (int)closure->links->len; link++)
        area += contact_of(self, closure, link) == contact ? closure_link(closure, link)->area : 0.0;
    return area;
}

const Section *contact_conduction_unsettled(const ContactConduction *self)
{
    for (int i = 0; i < contact_section_count(self->model->problem); i++)
        if (area_of(self, self->conducting, i) > (1.0 + tolerated_excess) * area_of(self, closed(self), i))
            return contact_section(self->model->problem, i, NULL);
    return NULL;
}
