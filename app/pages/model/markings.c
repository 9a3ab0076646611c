#include "pages/model/markings.h"

#include "document/places.h"
#include "model/registry.h"
#include "pages/model/patches.h"
#include "pages/model/regions.h"
#include "pages/model/touching_parts.h"

#include <glib/gi18n-lib.h>

enum {
    LOAD_TIMES = 4
};

static const Colour SUPPORT = {0.38, 0.65, 0.98};
static const Colour LOAD = {0.98, 0.44, 0.38};
static const Colour SYMMETRY = {0.35, 0.74, 0.60};
static const Colour OTHER_CONDITION = {0.98, 0.64, 0.28};
static const Colour CHOSEN = {0.69, 0.40, 0.80};
static const Colour patch_colours[] = {{0.45, 0.66, 0.92}, {0.96, 0.68, 0.40}, {0.47, 0.78, 0.58},
                                       {0.90, 0.52, 0.52}, {0.72, 0.58, 0.86}, {0.40, 0.78, 0.82},
                                       {0.80, 0.68, 0.55}, {0.92, 0.62, 0.80}};

typedef struct {
    const Value *value;
    double end_time;
} Load;

typedef struct {
    const Session *session;
    GArray *markings, *tags;
} Drawing;

/* The load when it is largest. A pressure pushes inward. */
static Point load_at(const void *data, Point position, Point normal)
{
    const Load *load = data;
    Vec3 largest = {0};
    for (int index = 0; index <= LOAD_TIMES; index++) {
        Vec3 value;
        if (value_evaluate(load->value, (Vec3){{position.at[0], position.at[1], position.at[2]}},
                           load->end_time * index / LOAD_TIMES, &value, NULL) &&
            vec_norm(value) > vec_norm(largest))
            largest = value;
    }
    if (value_components(load->value) == 1)
        largest = vec_scale(-largest.x, (Vec3){{normal.at[0], normal.at[1], normal.at[2]}});
    return (Point){{largest.x, largest.y, largest.z}};
}

static void add_marking(Drawing *drawing, Address address, Marking marking)
{
    g_auto(GStrv) names = patches_of_section(drawing->session, address);
    marking.faces = patches_faces(drawing->session, (const char *const *)names);
    g_array_append_vals(drawing->markings, &marking, 1);
}

/* On the faces of the last marking, and in its colour. */
static void add_tag(Drawing *drawing, const char *text)
{
    const Marking *marking = &g_array_index(drawing->markings, Marking, drawing->markings->len - 1);
    Tag tag = {.colour = marking->colour, .on_face = true};
    if (face_set_anchor(marking->faces, &tag.position)) {
        tag.text = g_strdup(text);
        g_array_append_vals(drawing->tags, &tag, 1);
    }
}

static void add_faces(Drawing *drawing, Address address, Marking marking)
{
    add_marking(drawing, address, marking);
    add_tag(drawing, address.name);
}

/* The value is NULL while it is missing or wrong. */
static Marking marking_of_glyph(const Session *session, Glyph glyph, const Value *value)
{
    switch (glyph) {
    case GLYPH_SUPPORT:
        return (Marking){.colour = SUPPORT, .symbol = SYMBOL_CONE};
    case GLYPH_SYMMETRY:
        return (Marking){.colour = SYMMETRY};
    case GLYPH_SPRING:
        return (Marking){.colour = SUPPORT, .symbol = SYMBOL_SPRING};
    case GLYPH_ARROW:
        if (value == NULL)
            return (Marking){.colour = LOAD};
        return (Marking){NULL, LOAD, SYMBOL_ARROW, load_at,
                         g_memdup2(&(Load){value, edits_end_time(session->project)}, sizeof(Load))};
    case GLYPH_PLAIN:
        break;
    }
    return (Marking){.colour = OTHER_CONDITION};
}

/* Each of its conditions has its glyph. One that still waits for its value is drawn too. */
static void add_boundary(Drawing *drawing, const Section *boundary, const GPtrArray *conditions)
{
    const Session *session = drawing->session;
    const Address address = {"boundary", section_name(boundary)};
    add_marking(drawing, address, marking_of_glyph(session, GLYPH_PLAIN, NULL));
    for (guint index = 0; index < conditions->len; index++) {
        const ConditionType *type = conditions->pdata[index];
        const bool has_value = section_has(boundary, type->name);
        const bool present = has_value ? section_gives(boundary, type->name)
                                       : edits_get(session->project, address, type->name) != NULL;
        if (present && type->glyph != GLYPH_PLAIN)
            add_marking(drawing, address,
                        marking_of_glyph(session, type->glyph,
                                         has_value ? section_value(boundary, type->name) : NULL));
    }
    add_tag(drawing, address.name);
}

static void add_point(Drawing *drawing, const Value *value, const char *text, bool joined)
{
    const Vec3 point = value_constant(value);
    const Tag tag = {{{point.x, point.y, point.z}}, CHOSEN, g_strdup(text), false, joined};
    g_array_append_vals(drawing->tags, &tag, 1);
}

static void add_conditions(Drawing *drawing)
{
    const Case *problem_case = flexure_project_case(drawing->session->project);
    g_autoptr(GPtrArray) conditions = case_conditions(problem_case);
    for (int index = 0; index < case_count(problem_case, "boundary"); index++)
        add_boundary(drawing, case_nth(problem_case, "boundary", index), conditions);
}

static void add_monitor_points(Drawing *drawing)
{
    const Case *problem_case = flexure_project_case(drawing->session->project);
    for (int index = 0; index < case_count(problem_case, "monitor"); index++) {
        const Section *monitor = case_nth(problem_case, "monitor", index);
        if (section_value(monitor, "point") != NULL)
            add_point(drawing, section_value(monitor, "point"), section_name(monitor), false);
        for (int end = 0; end < section_list_length(monitor, "line"); end++)
            add_point(drawing, section_list_value(monitor, "line", end),
                      end == 0 ? section_name(monitor) : NULL, end > 0);
    }
}

static void add_patches(Drawing *drawing)
{
    g_auto(GStrv) names = patches_known(drawing->session);
    for (int index = 0; names[index] != NULL; index++)
        add_faces(drawing, (Address){"patch", names[index]},
                  (Marking){.colour = patch_colours[index % G_N_ELEMENTS(patch_colours)]});
}

static void add_touching(Drawing *drawing, Address address)
{
    Marking marking = {touching_faces(drawing->session, address), CHOSEN};
    Point anchor;
    marking.buried = face_set_anchor(marking.faces, &anchor);
    g_array_append_vals(drawing->markings, &marking, 1);
}

static void add_interface(Drawing *drawing)
{
    const Marking marking = {.faces = regions_interface(drawing->session), .colour = CHOSEN};
    g_array_append_vals(drawing->markings, &marking, 1);
    add_tag(drawing, _("Interface"));
}

static void marking_clear(gpointer data)
{
    const Marking *marking = data;
    face_set_free((FaceSet *)marking->faces);
    g_free((void *)marking->data);
}

static void tag_clear(gpointer tag)
{
    g_free(((Tag *)tag)->text);
}

GArray *markings_apply(const Session *session, Scene *scene, const char *place)
{
    g_autoptr(GArray) markings = g_array_new(FALSE, FALSE, sizeof(Marking));
    Drawing drawing = {session, markings, g_array_new(FALSE, FALSE, sizeof(Tag))};
    g_array_set_clear_func(markings, marking_clear);
    g_array_set_clear_func(drawing.tags, tag_clear);

    const char *step = place_step(place)->place;
    const Address chosen = place_address(place);
    const bool is_boundary = g_str_equal(step, "boundary");
    if (g_str_equal(place, "geometry") || g_str_equal(place, "mesh"))
        add_patches(&drawing);
    else if (g_str_equal(step, "contact"))
        add_touching(&drawing, chosen);
    else if (chosen.kind == NULL || is_boundary || g_str_equal(step, "material"))
        add_conditions(&drawing);
    if (g_str_equal(step, "physics"))
        add_interface(&drawing);
    if (g_str_equal(step, "monitor"))
        add_monitor_points(&drawing);
    if (chosen.kind != NULL && !is_boundary)
        add_faces(&drawing, chosen, (Marking){.colour = CHOSEN});
    model_scene_mark(scene, &g_array_index(markings, Marking, 0), (int)markings->len);
    return drawing.tags;
}
