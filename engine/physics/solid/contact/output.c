/* The fields of contacts and cracks, and their columns in the history. A face has one value of each; the
 * points take the mean of their faces', and the field is linear between them. */
#include "physics/solid/contact/contacts_private.h"

static void add_field(Contacts *self, const char *name, FaceResult results)
{
    physics_add_field(self->solid, name);
    g_array_append_val(self->results, results);
}

static void link_sides(Contacts *self)
{
    const Traces *traces = self->traces;
    const int sides = traces->space->sides.owned;

    self->side_face = g_new(int, sides + 1);
    self->next_face = g_new(int, traces->face_count + 1);
    for (int side = 0; side < sides; side++)
        self->side_face[side] = -1;
    for (int face = 0; face < traces->face_count; face++) {
        if (traces->faces[face].rank == parallel_rank()) {
            self->next_face[face] = self->side_face[traces->faces[face].side];
            self->side_face[traces->faces[face].side] = face;
        }
    }
}

void contacts_declare_fields(Contacts *self)
{
    Physics *solid = self->solid;

    self->results = g_array_new(FALSE, FALSE, sizeof(FaceResult));

    if (case_count(solid->model->problem, "contact") > 0) {
        add_field(self, "contact-pressure", FACE_PRESSURE);
        add_field(self, "gap", FACE_GAP);
        add_field(self, "contact-state", FACE_STATE);
    }
    add_field(self, "slip", FACE_SLIP);
    if (case_count(solid->model->problem, "cohesive") > 0) {
        add_field(self, "damage", FACE_DAMAGE);
        add_field(self, "opening", FACE_OPENING);
    }
    for (int i = 0; i < self->count; i++)
        for (const char *const *name = self->surfaces[i]->type->global_outputs; *name; name++)
            physics_add_global_output(solid, section_name(self->surfaces[i]->section), *name);
    self->at_faces = g_malloc0_n(self->traces->face_count + 1, sizeof *self->at_faces);
    self->at_points = g_malloc0_n(self->traces->point_count + 1, sizeof *self->at_points);
    link_sides(self);
}

static void average_at_points(Contacts *self)
{
    const Traces *traces = self->traces;
    g_autofree double *weights = g_new0(double, traces->point_count + 1);

    for (int face = 0; face < traces->face_count; face++) {
        const double weight = vec_norm(traces->faces[face].area) / traces->faces[face].corner_count;

        for (int k = traces->corners.start[face]; k < traces->corners.start[face + 1]; k++) {
            double *mean = self->at_points[traces->corners.item[k]];
            const double share = weight / (weights[traces->corners.item[k]] += weight);

            for (int i = 0; i < FACE_RESULT_COUNT; i++)
                mean[i] += share * (self->at_faces[face][i] - mean[i]);
        }
    }
}

void contacts_prepare_results(Contacts *self)
{
    double *global_outputs = (double *)self->solid->global_outputs->data;

    memset(global_outputs, 0, self->solid->global_outputs->len * sizeof(double));
    memset(self->at_faces, 0, self->traces->face_count * sizeof *self->at_faces);
    memset(self->at_points, 0, self->traces->point_count * sizeof *self->at_points);
    for (int i = 0; i < self->count; i++) {
        self->surfaces[i]->type->fill_results(self->surfaces[i], self->at_faces, global_outputs);
        global_outputs += g_strv_length((char **)self->surfaces[i]->type->global_outputs);
    }
    average_at_points(self);
}

static void add_face_results(const Contacts *self, int face, Vec3 position, double *results)
{
    const int *corners = adjacency_row(&self->traces->corners, face);

    for (int k = 0; k < self->traces->faces[face].corner_count; k++) {
        const double weight = face_geometry_corner_weight(self->face_geometry, face, k, position);

        for (int i = 0; i < FACE_RESULT_COUNT; i++)
            results[i] += weight * self->at_points[corners[k]][i];
    }
    if (contacts_pair(self, self->traces->faces[face].patch / 2))
        results[FACE_PRESSURE] = MAX(results[FACE_PRESSURE], 0.0);
    results[FACE_SLIP] = MAX(results[FACE_SLIP], 0.0);
    results[FACE_DAMAGE] = CLAMP(results[FACE_DAMAGE], 0.0, 1.0);
    results[FACE_STATE] = self->at_faces[face][FACE_STATE];
}

/* A side may take part in several contacts: they add up, but the gap and state are the nearest one's. */
static bool add_place_results(const Contacts *self, Place place, double *results)
{
    const int first = place.side < 0 ? -1 : self->side_face[place.side];

    for (int face = first; face >= 0; face = self->next_face[face]) {
        double own[FACE_RESULT_COUNT] = {0};

        add_face_results(self, face, place.position, own);
        for (int i = 0; i < FACE_GAP; i++)
            results[i] += own[i];
        if (face == first || own[FACE_GAP] < results[FACE_GAP]) {
            results[FACE_GAP] = own[FACE_GAP];
            results[FACE_STATE] = own[FACE_STATE];
        }
    }
    return first >= 0;
}

void contacts_sample(const Contacts *self, Place place, double *values, double *trust)
{
    double results[FACE_RESULT_COUNT] = {0};
    const bool takes_part = add_place_results(self, place, results);

    for (guint i = 0; i < self->results->len; i++) {
        values[i] = results[g_array_index(self->results, FaceResult, i)];
        trust[i] = takes_part ? TRUST_SURFACE : TRUST_INSIDE;
    }
}

Vec3 contacts_traction(const Contacts *self, Place place)
{
    double results[FACE_RESULT_COUNT] = {0};

    add_place_results(self, place, results);
    return vec3(results[FACE_TRACTION], results[FACE_TRACTION + 1], results[FACE_TRACTION + 2]);
}
