/* The conditions on the fluid's boundary. */
#include "base/linear_fit.h"
#include "base/parallel.h"
#include "base/text.h"
#include "physics/fluid/motion.h"
#include "physics/fluid/state.h"

#include <glib/gi18n-lib.h>

static const struct {
    const char *key;
    SideKind kind;
} condition_keys[] = {
    {"velocity", SIDE_INLET}, {"flow-rate", SIDE_INLET}, {"pressure", SIDE_OPEN},
    {"slip", SIDE_SLIP},      {"symmetry", SIDE_SLIP},
};

static bool choose_condition(Fluid *self, int index, GError **error)
{
    const Model *model = self->physics.model;
    Side *side = &self->grid->sides[index];
    FlowBoundary *condition = &self->conditions[index];
    const char *chosen = NULL;

    for (int i = 0; i < adjacency_size(&model->side_boundaries, index); i++) {
        const Section *section = model_side_boundary(model, index, i);

        for (gsize k = 0; k < G_N_ELEMENTS(condition_keys); k++) {
            const char *key = condition_keys[k].key;

            if (!(condition_keys[k].kind == SIDE_SLIP ? section_boolean : section_has)(section, key))
                continue;
            if (chosen) {
                section_set_error(section, key, error,
                                  _("contradicts \"%s\" of [boundary %s] on the same faces; a face can have "
                                    "only one of the two"),
                                  chosen, section_name(condition->section));
                return false;
            }
            chosen = key;
            side->kind = condition_keys[k].kind;
            condition->section = section;
            condition->group = adjacency_row(&model->side_boundaries, index)[i];
        }
    }
    if (model->space->axisymmetric &&
        model->domain->geometry->face_centre[side->face].x < 1e-9 * domain_length(model->domain)) {
        side->kind = SIDE_SLIP;
        condition->section = NULL;
    }
    return true;
}

/* A velocity that never crosses its faces is that of a sliding wall, unless it brings turbulence with it. The
 * margin is for the facets of a curved wall. */
static void find_sliding_walls(Fluid *self)
{
    const int tries = 7;
    const double margin = 0.02;
    const Model *model = self->physics.model;
    const Geometry *geometry = model->domain->geometry;
    const int groups = case_count(model->problem, "boundary");
    const double end = model->transient ? section_number(case_section(model->problem, "time"), "end") : 1.0;
    g_autofree double *crossing = g_new0(double, groups + 1);

    for (int i = 0; i < self->grid->side_count; i++) {
        const FlowBoundary *condition = &self->conditions[i];
        const int face = self->grid->sides[i].face;

        if (self->grid->sides[i].kind != SIDE_INLET)
            continue;

        const Value *velocity = section_value(condition->section, "velocity");
        crossing[condition->group] += !velocity || section_has(condition->section, "turbulence-intensity") ||
                                      section_has(condition->section, "mesh-displacement");
        for (int k = 0; velocity && k < tries; k++) {
            Vec3 u = {0};

            value_evaluate(velocity, geometry->face_centre[face], end * pow(0.618, k), &u, NULL);
            crossing[condition->group] +=
                fabs(vec_dot(u, vec_unit(geometry->face_area[face]))) > margin * vec_norm(u);
        }
    }
    parallel_sum_each(crossing, groups);
    for (int i = 0; i < self->grid->side_count; i++)
        if (self->grid->sides[i].kind == SIDE_INLET && crossing[self->conditions[i].group] == 0.0)
            self->grid->sides[i].kind = SIDE_WALL;
}

/* The pinned cell is the body's first in the whole mesh. */
static void find_closed_bodies(Fluid *self)
{
    const Domain *domain = self->grid->domain;
    const int bodies = domain->size.body_count;
    g_autofree double *first = g_new(double, bodies);

    self->closed = g_new0(bool, bodies);
    self->pinned_cell = g_new(int, bodies);
    for (int body = 0; body < bodies; body++)
        first[body] = INFINITY;
    for (const CellTag *tag = domain->cell; tag < domain->cell + domain->size.owned_cells; tag++)
        first[tag->body] = MIN(first[tag->body], tag->id);
    for (const Side *side = self->grid->sides; side < self->grid->sides + self->grid->side_count; side++)
        if (side->kind == SIDE_OPEN)
            first[domain->cell[side->cell].body] = -1.0;
    parallel_min_each(first, bodies);
    for (int body = 0; body < bodies; body++) {
        self->closed[body] = first[body] >= 0.0;
        self->pinned_cell[body] = -1;
    }
    for (int cell = 0; cell < domain->size.owned_cells; cell++)
        if (first[domain->cell[cell].body] == domain->cell[cell].id)
            self->pinned_cell[domain->cell[cell].body] = cell;
}

bool flow_boundary_classify(Fluid *self, GError **error)
{
    bool ok = true;

    for (int i = 0; ok && i < self->grid->side_count; i++)
        ok = choose_condition(self, i, error);
    if (!parallel_agree(ok, error))
        return false;
    find_sliding_walls(self);
    find_closed_bodies(self);
    return true;
}

/* The flux is integrated, so that a parabolic profile brings exactly its flow. */
static bool load_velocity(Fluid *self, int index, const Value *velocity, GError **error)
{
    const Side *side = &self->grid->sides[index];
    const Mesh *mesh = (self->motion ? motion_domain(self->motion) : self->grid->domain)->mesh;
    const int count = face_rule_size(mesh, side->face);
    g_autofree FacePoint *rule = g_new0(FacePoint, count);
    g_autofree Vec3 *places = g_new0(Vec3, count);
    g_autofree int *order = g_new0(int, count);
    FlowBoundary *condition = &self->conditions[index];

    if (!value_evaluate(velocity, side_centre(self->grid, side), self->time, &condition->velocity, error))
        return false;
    face_rule(mesh, side->face, rule);
    for (int q = 0; q < count; q++) {
        places[q] = rule[q].position;
        order[q] = q;
    }

    const LinearFit fit = linear_fit(places, order, count, mesh->dimension, side->normal);
    condition->flux = 0.0;
    condition->turning = (Vec3){0};
    for (int q = 0; q < count; q++) {
        Vec3 u;

        if (!value_evaluate(velocity, rule[q].position, self->time, &u, error))
            return false;
        condition->turning =
            vec_add_scaled(condition->turning, vec_dot(u, side->normal), linear_fit_slope(&fit, places[q]));
        condition->flux += vec_dot(u, rule[q].area) * space_revolution(self->grid->space, rule[q].position);
    }
    return true;
}

static bool load_side(Fluid *self, int index, const double *group_areas, GError **error)
{
    const Side *side = &self->grid->sides[index];
    const int face = self->grid->link_count + index;
    FlowBoundary *condition = &self->conditions[index];
    Vec3 result = {0};

    condition->flux = self->mesh_flux[face];
    condition->velocity = vec_add_scaled(vec_scale(self->rate.now, self->now.faces[face].travel),
                                         -self->rate.older, self->old.faces[face].travel);
    if (!condition->section || side->kind == SIDE_SLIP)
        return true;
    if (section_has(condition->section, "velocity"))
        return load_velocity(self, index, section_value(condition->section, "velocity"), error);
    if (!value_evaluate(section_value(condition->section, side->kind == SIDE_OPEN ? "pressure" : "flow-rate"),
                        side_centre(self->grid, side), self->time, &result, error))
        return false;
    if (side->kind == SIDE_OPEN) {
        condition->pressure = result.x / self->density;
        return true;
    }
    condition->velocity =
        vec_add_scaled(condition->velocity, -result.x / group_areas[condition->group], side->normal);
    condition->flux -= result.x * side->size / group_areas[condition->group];
    return true;
}

/* What quadrature and facets leave of a closed body's balance is spread over its moving sides. */
static bool balance_closed_bodies(Fluid *self, GError **error)
{
    const double forgiven = 1e-3;
    const Grid *grid = self->grid;
    const int bodies = grid->domain->size.body_count;
    g_autofree double *net = g_new0(double, 2 * (gsize)bodies);
    double *gross = net + bodies;

    for (int i = 0; i < grid->side_count; i++) {
        net[grid->domain->cell[grid->sides[i].cell].body] += self->conditions[i].flux;
        gross[grid->domain->cell[grid->sides[i].cell].body] +=
            MAX(grid->sides[i].size * vec_norm(self->conditions[i].velocity), fabs(self->conditions[i].flux));
    }
    parallel_sum_each(net, 2 * bodies);
    chambers_take_up(self, net);
    for (int body = 0; body < bodies; body++) {
        if (self->closed[body] && fabs(net[body]) > forgiven * gross[body]) {
            section_set_error(
                self->section, NULL, error,
                net[body] < 0.0 ? _("at t = %s s, %s m^3/s more flows in than out, and the fluid has no way "
                                    "out; give the outlet a pressure")
                                : _("at t = %s s, %s m^3/s more flows out than in, and the fluid has no way "
                                    "in; give the inlet a pressure"),
                text_of_number(self->time).text, text_of_number(fabs(net[body])).text);
            return false;
        }
    }
    for (int i = 0; i < grid->side_count; i++) {
        const int body = grid->domain->cell[grid->sides[i].cell].body;
        FlowBoundary *condition = &self->conditions[i];

        if (self->closed[body] && gross[body] > 0.0)
            condition->flux -=
                net[body] / gross[body] *
                MAX(grid->sides[i].size * vec_norm(condition->velocity), fabs(condition->flux));
    }
    return true;
}

static void find_drive(Fluid *self)
{
    double least[4] = {0.0, 0.0, INFINITY, INFINITY}; /* -speed, -gravity, pressure, -pressure */

    for (int i = 0; i < self->grid->side_count; i++) {
        least[0] = MIN(least[0], -vec_norm(self->conditions[i].velocity));
        if (self->grid->sides[i].kind == SIDE_OPEN) {
            least[2] = MIN(least[2], self->conditions[i].pressure);
            least[3] = MIN(least[3], -self->conditions[i].pressure);
        }
    }
    for (int cell = 0; cell < self->grid->cell_count; cell++)
        least[1] = MIN(least[1], -vec_norm(self->gravity[cell]));
    parallel_min_each(least, 4);

    const double fall =
        sqrt(2.0 * (MAX(-least[3] - least[2], 0.0) - least[1] * domain_length(self->grid->domain)));
    self->drive = least[0] < 0.0 ? -least[0] : fall;
    self->top_drive = fall - least[0];
}

bool flow_boundary_load(Fluid *self, GError **error)
{
    const Grid *grid = self->grid;
    const int groups = case_count(self->physics.model->problem, "boundary");
    const Value *gravity = section_value(self->section, "gravity");
    g_autofree double *areas = g_new0(double, groups + 1);
    bool ok = true;

    for (int i = 0; i < grid->side_count; i++)
        if (self->conditions[i].section)
            areas[self->conditions[i].group] += grid->sides[i].size;
    parallel_sum_each(areas, groups);
    for (int i = 0; ok && i < grid->side_count; i++)
        ok = load_side(self, i, areas, error);
    for (int cell = 0; ok && gravity && cell < grid->cell_count; cell++)
        ok = value_evaluate(gravity, grid->centre[cell], self->time, &self->gravity[cell], error);
    if (!parallel_agree(ok, error))
        return false;
    find_drive(self);
    return balance_closed_bodies(self, error);
}

/* Backflow through an outlet would bring in kinetic energy without bound, so it pays for its speed with
 * pressure. Where nothing leaves in the side's direction the boundary is an inlet, and keeps its static
 * pressure. */
void flow_boundary_weigh_backflow(Fluid *self)
{
    const Grid *grid = self->grid;
    const int groups = case_count(self->physics.model->problem, "boundary");
    g_autofree Vec3 *leaving = g_new0(Vec3, 2 * (gsize)groups + 1); /* sums of |flux| n */
    Vec3 *entering = leaving + groups;

    for (int i = 0; i < grid->side_count; i++) {
        const Side *side = &grid->sides[i];
        const double flux = side->size * vec_dot(self->now.cells[side->cell].u, side->normal);
        Vec3 *sum = (flux > 0.0 ? leaving : entering) + self->conditions[i].group;

        if (side->kind == SIDE_OPEN)
            *sum = vec_add_scaled(*sum, fabs(flux), side->normal);
    }
    parallel_sum_each((double *)leaving, 6 * groups);
    for (int i = 0; i < grid->side_count; i++) {
        if (grid->sides[i].kind != SIDE_OPEN)
            continue;

        const double out = vec_dot(leaving[self->conditions[i].group], grid->sides[i].normal);
        const double in = vec_dot(entering[self->conditions[i].group], grid->sides[i].normal);
        self->conditions[i].backflow_loss = out <= 0.0 ? 0.0 : out / MAX(in, out);
    }
}

void flow_boundary_level_pressure(Fluid *self)
{
    const Grid *grid = self->grid;
    const int bodies = grid->domain->size.body_count;
    g_autofree double *sums = g_new0(double, 2 * (gsize)bodies);

    if (!memchr(self->closed, true, bodies))
        return;
    for (int cell = 0; cell < grid->cell_count; cell++) {
        sums[grid->domain->cell[cell].body] += grid->volume[cell] * self->now.cells[cell].p;
        sums[bodies + grid->domain->cell[cell].body] += grid->volume[cell];
    }
    parallel_sum_each(sums, 2 * bodies);
    for (int cell = 0; cell < grid->cell_count; cell++) {
        const int body = grid->domain->cell[cell].body;

        if (self->closed[body])
            self->now.cells[cell].p += self->chambers[body].pressure - sums[body] / sums[bodies + body];
    }
}

void flow_boundary_guess_pressure(Fluid *self)
{
    const Grid *grid = self->grid;
    double gravity[4] = {0}; /* its integral, and the volume */
    double level[2] = {0};   /* the integral of what the open sides prescribe beyond that, and their area */

    for (int cell = 0; cell < grid->cell_count; cell++)
        for (int i = 0; i < 4; i++)
            gravity[i] += grid->volume[cell] * (i < 3 ? self->gravity[cell].at[i] : 1.0);
    parallel_sum_each(gravity, 4);

    const Vec3 mean = vec_scale(1.0 / gravity[3], vec3(gravity[0], gravity[1], gravity[2]));
    for (int i = 0; i < grid->side_count; i++) {
        const Side *side = &grid->sides[i];

        if (side->kind == SIDE_OPEN) {
            level[0] += side->size * (self->conditions[i].pressure - vec_dot(mean, side_centre(grid, side)));
            level[1] += side->size;
        }
    }
    parallel_sum_each(level, 2);
    for (int cell = 0; cell < grid->cell_count; cell++)
        self->now.cells[cell].p =
            vec_dot(mean, grid->centre[cell]) + (level[1] > 0.0 ? level[0] / level[1] : 0.0);
    flow_boundary_level_pressure(self);
}
