/* A field that others read is first taken to the points by its own space, so they see exactly the jets that
 * its own terms do. That costs one more application of the space. */
#include "discretisation/system.h"

#include "base/parallel.h"

/* One application of a system. */
typedef struct {
    const System *system;
    double *globals;
    Form forms[SYSTEM_FIELD_LIMIT];
    Lanes *prescribed[SYSTEM_FIELD_LIMIT]; /* where they follow the globals */
    Jet *jets[SYSTEM_FIELD_LIMIT][2]; /* for each TermSupport, at all points; NULL if no term reads them */
} Pass;

/* All the terms of one field over one support. */
typedef struct {
    const Pass *pass;
    int field;
    TermSupport support;
    TermSum own;
    double *source_squared; /* in each owned cell, or NULL */
} FieldTerms;

void system_add_coupling_term(System *self, CouplingTerm term)
{
    g_assert(self->coupling_term_count < SYSTEM_TERM_LIMIT && term.field < self->field_count);
    g_assert(term.reads >> self->field_count == 0);
    self->coupling_term[self->coupling_term_count++] = term;
}

void system_add_global_term(System *self, GlobalTerm term)
{
    g_assert(self->global_term_count < SYSTEM_TERM_LIMIT && term.global < self->global_count);
    g_assert(term.reads >> self->field_count == 0);
    self->global_term[self->global_term_count++] = term;
}

bool system_is_one_form(const System *self)
{
    return self->field_count == 1 && self->global_count == 0 && self->coupling_term_count == 0;
}

int system_offset(const System *self, int field)
{
    int offset = 0;

    for (int k = 0; k < field; k++)
        offset += self->field[k].space->nodes->owned * self->field[k].form->components;
    return offset;
}

static int own_globals(const System *self)
{
    return parallel_rank() == 0 ? self->global_count : 0;
}

int system_size(const System *self)
{
    return system_offset(self, self->field_count) + own_globals(self);
}

void system_get_globals(const System *self, const double *u, double *globals)
{
    if (self->global_count == 0)
        return;
    memset(globals, 0, self->global_count * sizeof(double));
    memcpy(globals, u + system_offset(self, self->field_count), own_globals(self) * sizeof(double));
    parallel_sum_each(globals, self->global_count);
}

void system_set_globals(const System *self, const double *globals, double *u)
{
    memcpy(u + system_offset(self, self->field_count), globals, own_globals(self) * sizeof(double));
}

void system_balance_free_motions(const System *self, double *forces)
{
    for (int field = 0; field < self->field_count; field++)
        if (self->field[field].free_motions)
            free_motions_balance(self->field[field].free_motions, forces + system_offset(self, field));
}

static bool is_read(const System *self, int field, TermSupport support)
{
    unsigned reads = 0;

    for (int k = 0; k < self->coupling_term_count; k++)
        if (self->coupling_term[k].support == support && self->coupling_term[k].field != field)
            reads |= self->coupling_term[k].reads;
    for (int k = 0; k < self->global_term_count; k++)
        if (self->global_term[k].support == support)
            reads |= self->global_term[k].reads;
    return reads >> field & 1;
}

static bool is_coupled(const System *self, int field, TermSupport support)
{
    for (int k = 0; k < self->coupling_term_count; k++)
        if (self->coupling_term[k].field == field && self->coupling_term[k].support == support)
            return true;
    return false;
}

static void record_jets(const void *context, Batch batch, Jet *jets)
{
    memcpy(*(Jet *const *)context + batch.first, jets, batch.count * sizeof(Jet));
}

static void take_to_points(Pass *self, int field, const double *u, double *scratch)
{
    Space *space = self->system->field[field].space;
    Form form = self->forms[field];
    Jet **jets = self->jets[field];
    g_autofree unsigned char *flags = NULL;

    form.in_cells = form.on_surface = (TermSum){0};
    form.mortar = NULL;
    if (is_read(self->system, field, OVER_CELLS)) {
        jets[OVER_CELLS] = g_new0(Jet, space->point_count + 1);
        term_sum_add(&form.in_cells, record_jets, &jets[OVER_CELLS]);
    }
    if (is_read(self->system, field, OVER_SIDES)) {
        jets[OVER_SIDES] = g_new0(Jet, space_surface_count(space) + 1);
        term_sum_add(&form.on_surface, record_jets, &jets[OVER_SIDES]);
        flags = g_new(unsigned char, space->sides.owned + 1);
        for (int side = 0; side < space->sides.owned; side++)
            flags[side] =
                form.side_flags[side] | (space_side_points(space, side).count > 0 ? SIDE_LOADED : 0);
        form.side_flags = flags;
    }
    if (jets[OVER_CELLS] || jets[OVER_SIDES])
        space_apply(space, &form, u, scratch, NULL);
}

static void prescribe(Pass *self, int field)
{
    const System *system = self->system;
    const int count = space_surface_count(system->field[field].space);
    Form *form = &self->forms[field];

    self->prescribed[field] = g_new0(Lanes, count + 1);
    if (form->prescribed)
        memcpy(self->prescribed[field], form->prescribed, count * sizeof(Lanes));
    system->field[field].prescribe(system->context, self->globals, self->prescribed[field]);
    form->prescribed = self->prescribed[field];
}

static SystemValues values_at(const Pass *self, TermSupport support, Batch batch)
{
    SystemValues values = {.globals = self->globals};

    for (int field = 0; field < self->system->field_count; field++)
        if (self->jets[field][support])
            values.jets[field] = self->jets[field][support] + batch.first;
    return values;
}

static void apply_coupled(const void *context, Batch batch, Jet *jets)
{
    const FieldTerms *self = context;
    const System *system = self->pass->system;
    SystemValues values = values_at(self->pass, self->support, batch);
    Jet own[batch.count + 1], part[batch.count + 1];

    values.jets[self->field] = memcpy(own, jets, batch.count * sizeof(Jet));
    term_sum_apply(&self->own, batch, jets);
    for (const CouplingTerm *term = system->coupling_term;
         term < system->coupling_term + system->coupling_term_count; term++) {
        if (term->field != self->field || term->support != self->support)
            continue;
        memset(part, 0, sizeof part);
        term->kernel(term->context, batch, &values, part);
        for (int q = 0; q < batch.count; q++) {
            jets[q].value += part[q].value;
            for (int j = 0; j < 3; j++)
                jets[q].gradient[j] += part[q].gradient[j];
        }
    }
}

/* The terms, with a note of how large their sources are. */
static void tally_sources(const void *context, Batch batch, Jet *jets)
{
    const FieldTerms *self = context;
    const Space *space = self->pass->system->field[self->field].space;
    const int per_cell = space->points_per_cell;

    term_sum_apply(&self->own, batch, jets);
    for (int first = 0;
         first < batch.count && batch.first + first < per_cell * space->domain->size.owned_cells;
         first += per_cell) {
        double squared = 0.0;

        for (int q = first; q < first + per_cell; q++) {
            const Lanes source = space->point_volume[batch.first + q] * jets[q].value;

            squared += per_cell * lanes_dot(source, source);
        }
        self->source_squared[space->point_cell[batch.first + first]] = squared;
    }
}

/* If measured, returns this rank's part of the square of the field's loads. */
static double apply_field(const Pass *self, int field, const double *u, double *residual, Lanes *side_force,
                          bool measured)
{
    Space *space = self->system->field[field].space;
    const int cells = space->domain->size.owned_cells;
    Form form = self->forms[field];
    const FieldTerms in_cells = {self, field, OVER_CELLS, form.in_cells};
    const FieldTerms on_surface = {self, field, OVER_SIDES, form.on_surface};
    g_autofree double *source_squared = measured ? g_new0(double, cells + 1) : NULL;
    double squared = 0.0;

    if (is_coupled(self->system, field, OVER_CELLS))
        form.in_cells = (TermSum){1, {{apply_coupled, &in_cells}}};
    if (is_coupled(self->system, field, OVER_SIDES))
        form.on_surface = (TermSum){1, {{apply_coupled, &on_surface}}};

    const FieldTerms tallied = {self, field, OVER_CELLS, form.in_cells, source_squared};
    if (measured)
        form.in_cells = (TermSum){1, {{tally_sources, &tallied}}};
    space_apply(space, &form, u, residual, side_force);
    for (int cell = 0; measured && cell < cells; cell++)
        squared += source_squared[cell];
    for (int side = 0; measured && side_force && side < space->sides.owned; side++)
        squared += lanes_dot(side_force[side], side_force[side]);
    return squared;
}

static double integrate_batch(const Pass *self, const GlobalTerm *term, Batch batch)
{
    const Space *space = self->system->field->space;
    const SystemValues values = values_at(self, term->support, batch);
    double integrand[batch.count + 1];
    double sum = 0.0;

    term->kernel(term->context, batch, &values, integrand);
    for (int q = 0, point = batch.first; q < batch.count; q++, point++)
        sum += integrand[q] *
               (term->support == OVER_CELLS ? space->point_volume[point] : space_surface_area(space, point));
    return sum;
}

/* This rank's part. */
static double integrate(const Pass *self, const GlobalTerm *term)
{
    const Space *space = self->system->field->space;
    double sum = 0.0;

    for (int cell = 0; term->support == OVER_CELLS && cell < space->domain->size.owned_cells; cell++)
        sum += integrate_batch(self, term, (Batch){cell * space->points_per_cell, space->points_per_cell});
    for (int side = 0; term->support == OVER_SIDES && side < space->sides.owned; side++)
        if (!term->sides || term->sides[side])
            sum += integrate_batch(self, term, space_side_points(space, side));
    return sum;
}

static void apply_global_rows(const Pass *self, const Lanes *side_force, double *residual)
{
    const System *system = self->system;
    g_autofree double *rows = g_new0(double, system->global_count);

    for (int k = 0; k < system->global_term_count; k++)
        rows[system->global_term[k].global] += integrate(self, &system->global_term[k]);
    parallel_sum_each(rows, system->global_count);
    if (system->finish_rows)
        system->finish_rows(system->context, self->globals, side_force, rows);
    system_set_globals(system, rows, residual);
}

static bool share_points(const Space *a, const Space *b)
{
    return a->domain == b->domain && a->points_per_cell == b->points_per_cell &&
           a->point_count == b->point_count && space_surface_count(a) == space_surface_count(b);
}

static double apply(const System *self, const double *u, double *residual, Lanes *side_force, bool measured)
{
    const gsize sides = self->field->space->sides.owned;
    g_autofree double *globals = g_new(double, self->global_count);
    Pass pass = {self, globals};
    double squared = 0.0;

    system_get_globals(self, u, globals);
    for (int field = 0; field < self->field_count; field++) {
        g_assert(share_points(self->field->space, self->field[field].space));
        pass.forms[field] = *self->field[field].form;
        if (self->field[field].prescribe)
            prescribe(&pass, field);
        take_to_points(&pass, field, u + system_offset(self, field), residual + system_offset(self, field));
    }
    for (int field = 0; field < self->field_count; field++)
        squared +=
            apply_field(&pass, field, u + system_offset(self, field), residual + system_offset(self, field),
                        side_force ? side_force + field * sides : NULL, measured);
    if (self->global_count > 0)
        apply_global_rows(&pass, side_force, residual);
    for (int field = 0; field < self->field_count; field++) {
        g_free(pass.prescribed[field]);
        g_free(pass.jets[field][OVER_CELLS]);
        g_free(pass.jets[field][OVER_SIDES]);
    }
    return squared;
}

void system_apply(const System *self, const double *u, double *residual)
{
    g_autofree Lanes *side_force =
        self->finish_rows ? g_new(Lanes, self->field_count * self->field->space->sides.owned + 1) : NULL;

    apply(self, u, residual, side_force, false);
}

double system_measure(const System *self, const double *u, double *residual, Lanes *side_force)
{
    return sqrt(parallel_sum(apply(self, u, residual, side_force, true)));
}
