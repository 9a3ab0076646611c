#include "pages/model/set_up_summary.h"

#include "model/registry.h"
#include "pages/model/patches.h"

#include <math.h>

static double largest_on_faces(const SetUp *set_up, const Section *boundary, const char *key)
{
    const Session *session = set_up->data;
    if (!section_has(boundary, key) || section_value(boundary, key) == NULL)
        return 0;

    const PreviewMesh *mesh = flexure_preview_mesh(session->preview);
    g_auto(GStrv) names = patches_of_section(session, (Address){"boundary", section_name(boundary)});
    g_autoptr(FaceSet) faces = patches_faces(session, (const char *const *)names);
    const double time = edits_end_time(session->project);
    double largest = 0;
    for (int face = 0; face < preview_mesh_face_count(mesh); face++) {
        const Point centre = preview_mesh_face_centre(mesh, face);
        Vec3 value;
        if (face_set_contains(faces, face) &&
            value_evaluate(section_value(boundary, key), vec3(centre.at[0], centre.at[1], centre.at[2]), time,
                           &value, NULL))
            largest = fmax(largest, vec_norm(value));
    }
    return largest;
}

char *set_up_summary(const Session *session)
{
    const MeshFacts *facts = flexure_preview_facts(session->preview);
    if (facts == NULL)
        return NULL;

    double width = INFINITY;
    for (int axis = 0; axis < facts->dimension; axis++)
        width = fmin(width, facts->extent[axis]);
    g_autofree char *width_text = shown_text(length_unit(width), width);
    const SetUp set_up = {flexure_project_case(session->project), width, width_text, largest_on_faces,
                          session};

    g_autoptr(GPtrArray) kinds = case_physics(set_up.problem);
    GString *summary = g_string_new(NULL);
    for (guint index = 0; index < kinds->len; index++) {
        const PhysicsKind *physics = kinds->pdata[index];
        g_autofree char *line = physics->describe_set_up != NULL ? physics->describe_set_up(&set_up) : NULL;
        if (line != NULL)
            g_string_append_printf(summary, "%s%s", summary->len > 0 ? "\n" : "", line);
    }
    return g_string_free(summary, FALSE);
}
