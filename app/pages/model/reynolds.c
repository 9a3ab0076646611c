#include "pages/model/reynolds.h"

#include "pages/model/patches.h"
#include "physics/fluid/material.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* At the end of the case; 0 for a key that is not given. */
static double magnitude_at(const Session *session, const Section *section, const char *key, Point point)
{
    const Value *value = section_has(section, key) ? section_value(section, key) : NULL;
    Vec3 result;
    return value != NULL && value_evaluate(value, (Vec3){{point.at[0], point.at[1], point.at[2]}},
                                           edits_end_time(session->project), &result, NULL)
               ? vec_norm(result)
               : 0;
}

static double largest_speed(const Session *session, const Section *boundary)
{
    const PreviewMesh *model = flexure_preview_mesh(session->preview);
    g_auto(GStrv) names = patches_of_section(session, (Address){"boundary", section_name(boundary)});
    g_autoptr(FaceSet) faces = patches_faces(session, (const char *const *)names);
    double speed = 0;
    for (int face = 0; face < preview_mesh_face_count(model); face++)
        if (face_set_contains(faces, face))
            speed = fmax(speed,
                         magnitude_at(session, boundary, "velocity", preview_mesh_face_centre(model, face)));
    return speed;
}

/* Re = rho U L / mu, with the largest velocity on the boundary and the smallest side of the bounds. */
char *reynolds_summary(const Session *session)
{
    const Case *problem_case = flexure_project_case(session->project);
    const MeshFacts *facts = flexure_preview_facts(session->preview);
    if (facts == NULL || case_section(problem_case, "fluid") == NULL || fluid_material(problem_case) == NULL)
        return NULL;
    double speed = 0;
    for (int index = 0; index < case_count(problem_case, "boundary"); index++)
        speed = fmax(speed, largest_speed(session, case_nth(problem_case, "boundary", index)));
    double length = INFINITY;
    for (int axis = 0; axis < facts->dimension; axis++)
        length = fmin(length, facts->extent[axis]);

    const Section *fluid = fluid_material(problem_case);
    const double reynolds = magnitude_at(session, fluid, "density", (Point){{0}}) * speed * length /
                            magnitude_at(session, fluid, "viscosity", (Point){{0}});
    if (!isfinite(reynolds) || reynolds == 0)
        return NULL;
    g_autofree char *width = shown_text(length_unit(length), length);
    return g_strdup_printf(_("The Reynolds number is %.3g, for %.3g m/s across the model’s %s."), reynolds,
                           speed, width);
}
