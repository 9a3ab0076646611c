#include "physics/solid/contact/pair.h"

#include "model/cuts.h"

static void pair_free(ContactSurface *base)
{
    Pair *self = (Pair *)base;

    g_clear_pointer(&self->obstacle, obstacle_free);
    g_array_unref(self->contact_points);
    g_free(self->start);
    g_free(self->states);
    g_free(self->faces);
    g_free(self);
}

static double gap_at(const Pair *self, int i, Lanes jump)
{
    return vec_dot(pair_stretch(self, i, jump), pair_contact_point(self, i)->law.normal);
}

static void pair_rewind(ContactSurface *base, const Step *step, const Lanes *displacements)
{
    Pair *self = (Pair *)base;

    memcpy(self->start, displacements, base->face_geometry->traces->node_count * sizeof(Lanes));
    if (self->obstacle) {
        self->start_pose = self->placed = self->obstacle->accepted;
        obstacle_blend(self->obstacle, step->to);
    }
    self->relief = self->history.has_stepped != 0.0 ? 0.0 : (1.0 - step->to) * self->interference;
}

static Vec3 jump_at_start(const Pair *self, int constraint, Vec3 lever)
{
    return vec_add(lanes_to_vec(mortar_jump(self->base.mortar, constraint, self->start)),
                   pose_jump(self->start_pose, lever));
}

static void add_contact_point(Pair *self, int face, const Overlap *overlap)
{
    const FaceGeometry *face_geometry = self->base.face_geometry;
    const int constraint =
        mortar_add(self->base.mortar, (MortarSegment *)overlap->segments->data, (int)overlap->segments->len);
    /* Faces that were drawn to touch do so, whatever the rounding of their coordinates. */
    const bool flush = fabs(overlap->offset) < 1e-8 * traces_face_size(face_geometry->traces, face);
    ContactPoint point = {
        .face = face,
        .area = overlap->area,
        .offset = flush ? 0.0 : overlap->offset,
        .law = {overlap->normal, self->penalty_ratio / overlap->compliance, 1.0 / overlap->compliance,
                self->friction},
        .lever = overlap->lever,
        .start_jump = jump_at_start(self, constraint, overlap->lever),
    };
    PenaltySpring frame;

    spring_set_axes(&frame, face_geometry->dimension, overlap->normal,
                    face_geometry_edge(face_geometry, face));
    memcpy(point.axis, frame.axis, sizeof frame.axis);
    g_array_append_val(self->contact_points, point);
}

static void pair_join(ContactSurface *base)
{
    Pair *self = (Pair *)base;
    const int *faces = pair_side_faces(self, self->side);
    g_autoptr(OverlapSearch) search = pair_search(self, self->side);

    g_array_set_size(self->contact_points, 0);
    for (int face = faces[0]; face < faces[1]; face++) {
        const double depth = 2.0 * (traces_face_size(base->face_geometry->traces, face) + self->interference);
        const Overlap overlap = pair_overlap(self, search, face, depth);

        if (overlap.area > 0.0)
            add_contact_point(self, face, &overlap);
        else
            self->states[face - contact_surface_first_face(base)] = (ContactIterate){0};
    }
}

/* Each face starts on the branch on which it ended the last step. */
static void pair_begin(ContactSurface *base, const Step *step G_GNUC_UNUSED)
{
    Pair *self = (Pair *)base;

    for (int i = 0; i < base->constraint_count; i++) {
        const ContactPoint *point = pair_contact_point(self, i);
        const FaceHistory *history = pair_face_history(self, point->face);
        const Vec3 normal = point->law.normal;
        const Vec3 traction = pair_accepted_traction(self, point);
        ContactStatus status = {(ContactState)history->kind, vec_unit(tangential(traction, normal)),
                                history->sideways};

        if (status.kind == CONTACT_OPEN &&
            vec_dot(pair_stretch_at(self, point, point->start_jump), normal) <= 0.0)
            status = self->friction > 0.0 ? (ContactStatus){CONTACT_STICK, .sideways = 1.0}
                                          : (ContactStatus){CONTACT_SLIP};
        if (self->friction == 0.0)
            status.direction = (Vec3){0};
        *pair_state(self, i) = (ContactIterate){status, traction};
    }
}

static Vec3 weak_spring_force(const ContactPoint *point, const PenaltySpring *spring, Vec3 extension)
{
    Vec3 force = {0};

    for (int k = 0; k < 3; k++)
        force = vec_add_scaled(force, point->weak_spring.at[k] * vec_dot(extension, spring->axis[k]),
                               spring->axis[k]);
    return force;
}

static void pair_respond(const ContactSurface *base, Lanes *jumps)
{
    const Pair *self = (const Pair *)base;

    for (int i = 0; i < base->constraint_count; i++) {
        const ContactPoint *point = pair_contact_point(self, i);
        const Vec3 weak_spring =
            weak_spring_force(point, mortar_spring(base->mortar, base->first_constraint + i),
                              vec_sub(lanes_to_vec(jumps[i]), point->anchor));

        jumps[i] = lanes_from_vec(vec_add_scaled(weak_spring, point->area, pair_traction(self, i, jumps[i])));
    }
}

/* A step may carry one side deep into the other, where a search would go astray; the old constraints push it
 * out.
 */
static bool pair_settle(ContactSurface *base)
{
    Pair *self = (Pair *)base;
    bool shallow = true;

    for (int i = 0; i < base->constraint_count; i++) {
        pair_state(self, i)->traction = pair_traction(self, i, base->jumps[i]);
        pair_contact_point(self, i)->weak_spring = (Vec3){0};
        shallow &= -gap_at(self, i, base->jumps[i]) <
                   traces_face_size(base->face_geometry->traces, pair_contact_point(self, i)->face);
    }
    return shallow;
}

static bool is_in_flight(const Pair *self)
{
    for (int i = 0; i < self->base.constraint_count; i++)
        if (pair_state(self, i)->status.kind != CONTACT_OPEN ||
            pair_face_history(self, pair_contact_point(self, i)->face)->kind != CONTACT_OPEN)
            return false;
    return self->hangs_on_weak_springs;
}

/* A body that falls across a gap has not slipped on the way. */
static void count_slip_from(Pair *self, const Lanes *displacements)
{
    memcpy(self->start, displacements, self->base.face_geometry->traces->node_count * sizeof(Lanes));
    if (self->obstacle)
        self->start_pose = self->obstacle->now;
    for (int i = 0; i < self->base.constraint_count; i++)
        pair_contact_point(self, i)->start_jump =
            jump_at_start(self, self->base.first_constraint + i, pair_contact_point(self, i)->lever);
}

static bool pair_revise(ContactSurface *base, const Lanes *displacements)
{
    Pair *self = (Pair *)base;

    if (is_in_flight(self))
        count_slip_from(self, displacements);
    for (int i = 0; i < base->constraint_count; i++) {
        ContactIterate *state = pair_state(self, i);

        state->status = friction_status(&pair_contact_point(self, i)->law, state->status, state->traction,
                                        pair_stretch(self, i, base->jumps[i]));
    }
    return false;
}

/* Under the load that is not yet balanced, the weak springs let a body fall along that load by about twice
 * its gap, rub twice as far as it has, or glide by two faces. They fade with that load, down to what keeps
 * the tangent regular. */
static Vec3 weak_spring_stiffness(const Pair *self, int i, double pressure)
{
    const ContactPoint *point = pair_contact_point(self, i);
    const bool open = pair_state(self, i)->status.kind == CONTACT_OPEN;
    const double of_cells = point->law.cell_stiffness;
    const Vec3 stretch = pair_stretch(self, i, self->base.jumps[i]);
    const double gap = open ? fabs(vec_dot(stretch, point->law.normal)) : 0.0;
    const double slid = vec_norm(tangential(stretch, point->law.normal));
    const double glide =
        open || self->friction > 0.0 ? 0.0 : traces_face_size(self->base.face_geometry->traces, point->face);
    const double lengths[2] = {gap, MAX(MAX(gap, slid), glide)};
    double stiffness[2];

    for (int k = 0; k < 2; k++)
        stiffness[k] = (open ? 1e-11 : 1e-7) * of_cells +
                       (pressure > 0.0 ? pressure / (lengths[k] + pressure / of_cells) : 0.0);
    return vec_scale(point->area, vec3(open ? stiffness[0] : 0.0, stiffness[1], stiffness[1]));
}

static void pair_linearise(ContactSurface *base, WeakSpring weak_spring, bool at_rest G_GNUC_UNUSED)
{
    Pair *self = (Pair *)base;
    double area = 0.0;

    for (int i = 0; i < base->constraint_count; i++)
        area += pair_contact_point(self, i)->area;
    self->hangs_on_weak_springs = weak_spring.needed && weak_spring.load > 0.0;
    for (int i = 0; i < base->constraint_count; i++) {
        ContactPoint *point = pair_contact_point(self, i);
        const ContactStatus status = pair_state(self, i)->status;
        const Vec3 direction = tangential(status.direction, point->law.normal);
        const double whole = status.kind == CONTACT_OPEN ? 0.0 : point->area * point->law.penalty;
        PenaltySpring *spring = mortar_spring(base->mortar, base->first_constraint + i);

        *spring = (PenaltySpring){
            .tangent = tensor_scale(point->area, friction_stiffness(&point->law, status)),
            .stiffness = {whole, status.kind == CONTACT_STICK ? whole * status.sideways : 0.0,
                          whole * status.sideways},
            .of_cells = point->area * point->law.cell_stiffness,
        };
        spring_set_axes(spring, base->face_geometry->dimension, point->law.normal,
                        vec_norm(direction) > 0.0 ? direction : point->axis[1]);
        point->weak_spring =
            weak_spring.needed ? weak_spring_stiffness(self, i, 0.5 * weak_spring.load / area) : (Vec3){0};
        point->anchor = lanes_to_vec(base->jumps[i]);
        for (int k = 0; k < 3; k++)
            spring_stiffen(spring, k, point->weak_spring.at[k]);
    }
}

/* The force that the faces which are still open would meet on an elastic bed as deep as the side is wide. */
static double bed_force(const Pair *self, const Lanes *changes, double share)
{
    const double width = face_geometry_extent(self->base.face_geometry, self->base.patch + self->side);
    double force = 0.0;

    for (int i = 0; i < self->base.constraint_count; i++) {
        const ContactPoint *point = pair_contact_point(self, i);
        const double depth = self->base.face_geometry->traces->faces[point->face].depth;

        if (pair_state(self, i)->status.kind == CONTACT_OPEN)
            force += point->area * point->law.cell_stiffness * depth / width *
                     MAX(-gap_at(self, i, self->base.jumps[i] + share * changes[i]), 0.0);
    }
    return force;
}

double pair_longest_step(const Pair *self, const Lanes *correction, double load)
{
    const ContactSurface *base = &self->base;
    g_autofree Lanes *changes = g_new0(Lanes, base->constraint_count + 1);
    double carried = 0.0, low = 0.0, high = 1.0;

    for (int i = 0; i < base->constraint_count; i++) {
        changes[i] = -mortar_jump(base->mortar, base->first_constraint + i, correction);
        carried += vec_norm(weak_spring_force(pair_contact_point(self, i),
                                              mortar_spring(base->mortar, base->first_constraint + i),
                                              lanes_to_vec(changes[i])));
    }
    if (!(carried > 0.1 * load) || bed_force(self, changes, 1.0) <= load)
        return 1.0;
    for (int halving = 0; halving < 30; halving++)
        *(bed_force(self, changes, 0.5 * (low + high)) > load ? &high : &low) = 0.5 * (low + high);
    return high;
}

static void record_slip(Pair *self, int i, double slip)
{
    int count = 0;
    const MortarSegment *segments =
        mortar_segments(self->base.mortar, self->base.first_constraint + i, &count);

    pair_face_history(self, segments[0].face)->slip += slip;
    for (int k = 1; k < count; k++)
        pair_face_history(self, segments[k].face)->slip +=
            slip * segments[k].moments[TERM_1] * pair_contact_point(self, i)->area /
            face_geometry_area(self->base.face_geometry, segments[k].face);
}

static void pair_accept(ContactSurface *base, const Step *step)
{
    Pair *self = (Pair *)base;
    const int count = contact_surface_face_count(base);
    g_autofree FaceHistory *next = g_new0(FaceHistory, count + 1);
    bool touches = false;

    for (int i = 0; i < base->constraint_count; i++) {
        const ContactPoint *point = pair_contact_point(self, i);
        const ContactStatus status = pair_state(self, i)->status;
        const Vec3 traction = pair_traction(self, i, base->jumps[i]);
        const Vec3 slip = tangential(
            vec_add_scaled(pair_stretch(self, i, base->jumps[i]), -1.0 / point->law.penalty, traction),
            point->law.normal);
        FaceHistory *history = &next[point->face - contact_surface_first_face(base)];

        *history = (FaceHistory){.kind = status.kind, .sideways = status.sideways};
        for (int k = 0; k < 3; k++)
            history->traction[k] = vec_dot(traction, point->axis[k]);
        if (status.kind == CONTACT_SLIP) {
            record_slip(self, i, vec_norm(slip));
            self->history.friction_work += point->area * vec_dot(traction, slip);
        }
        if (status.kind != CONTACT_OPEN)
            touches = true;
        pair_state(self, i)->traction = traction;
    }
    for (int face = 0; face < count; face++) {
        next[face].slip = self->faces[face].slip;
        self->faces[face] = next[face];
    }
    if (self->obstacle)
        self->obstacle->accepted = self->obstacle->now;
    if (self->obstacle && step->to == 1.0)
        self->obstacle->before = self->obstacle->after;
    if (touches)
        self->history.has_touched = 1.0;
    if (step->to == 1.0)
        self->history.has_stepped = 1.0;
    pair_watch(self, step, touches);
}

static double pair_closed_area(const ContactSurface *base, int i)
{
    const Pair *self = (const Pair *)base;
    const ContactPoint *point = pair_contact_point(self, i);
    const bool closed = pair_state(self, i)->status.kind != CONTACT_OPEN ||
                        gap_at(self, i, base->jumps[i]) <
                            CLOSED_GAP * traces_face_size(base->face_geometry->traces, point->face);

    return closed && !self->obstacle ? point->area : 0.0;
}

static ContactSurface *pair_new(const ContactSurface *base, GError **error)
{
    const int count = contact_surface_face_count(base);
    const bool rigid = contact_is_rigid(base->section);
    Pair *self = g_new(Pair, 1);

    *self = (Pair){
        .base = *base,
        .obstacle = rigid ? obstacle_new(base->section, base->face_geometry->traces->space, error) : NULL,
        .friction = section_number(base->section, "friction"),
        .penalty_ratio = PENALTY_RATIO * section_number(base->section, "stiffness-factor"),
        .contact_points = g_array_new(FALSE, FALSE, sizeof(ContactPoint)),
        .start = g_new0(Lanes, base->face_geometry->traces->node_count + 1),
        .states = g_new0(ContactIterate, count + 1),
        .faces = g_new0(FaceHistory, count + 1),
    };
    self->base.type = &pair_type;
    self->base.symmetric = self->friction == 0.0;
    if ((rigid && !self->obstacle) || !pair_measure_interference(self, error)) {
        pair_free(&self->base);
        return NULL;
    }
    physics_store(base->solid, "contact-1", STORED_ONCE, MAP_COPIED, sizeof(PairHistory) / sizeof(double),
                  (double *)&self->history);
    physics_store(base->solid, "contact-faces-1", STORED_ONCE, MAP_BY_FACES,
                  count * (int)(sizeof(FaceHistory) / sizeof(double)), (double *)self->faces);
    return &self->base;
}

const ContactSurfaceType pair_type = {
    .kind = "contact",
    .global_outputs = (const char *const[]){"contact-force-x", "contact-force-y", "contact-force-z",
                                            "contact-area", "penetration", "dissipated-energy", NULL},
    .create = pair_new,
    .free = pair_free,
    .rewind = pair_rewind,
    .join = pair_join,
    .begin = pair_begin,
    .respond = pair_respond,
    .settle = pair_settle,
    .revise = pair_revise,
    .linearise = pair_linearise,
    .accept = pair_accept,
    .adopt = pair_adopt,
    .closed_area = pair_closed_area,
    .fill_results = pair_fill_results,
};
