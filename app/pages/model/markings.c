#include "pages/model/markings.h"

#include "document/places.h"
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

static void add_faces(Drawing *drawing, Address address, Marking marking)
{
    g_auto(GStrv) names = patches_of_section(drawing->session, address);
    marking.faces = patches_faces(drawing->session, (const char *const *)names);
    g_array_append_vals(drawing->markings, &marking, 1);
    Tag tag = {.colour = marking.colour, .on_face = true};
    if (face_set_anchor(marking.faces, &tag.position)) {
        tag.text = g_strdup(address.name);
        g_array_append_vals(drawing->tags, &tag, 1);
    }
}

/* A condition is known by its dimension, so that a new one is drawn with no change here. */
static Marking marking_of_boundary(const Session *session, const Section *boundary)
{
    const Address address = {"boundary", section_name(boundary)};
    const DocumentSection *typed =
        document_section(edits_document(session->project), edits_index(session->project, address));
    Marking marking = {.colour = section_boolean(boundary, "symmetry") ? SYMMETRY : OTHER_CONDITION};
    const Value *load = NULL;
    for (int index = 0; index < typed->entry_count; index++) {
        const Key *key = schema_find_key(flexure_schema(), address.kind, typed->entries[index].key);
        const Dimension dimension = key != NULL ? key->dimension : DIMENSION_NONE;
        if (dimension == DIMENSION_LENGTH)
            marking = (Marking){.colour = SUPPORT, .symbol = SYMBOL_CONE};
        if (dimension == DIMENSION_FORCE || dimension == DIMENSION_PRESSURE ||
            dimension == DIMENSION_VELOCITY) {
            marking.colour = LOAD;
            load = section_value(boundary, key->name);
        }
    }
    if (load != NULL)
        marking = (Marking){NULL, LOAD, SYMBOL_ARROW, load_at,
                            g_memdup2(&(Load){load, edits_end_time(session->project)}, sizeof(Load))};
    return marking;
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
    for (int index = 0; index < case_count(problem_case, "boundary"); index++) {
        const Section *boundary = case_nth(problem_case, "boundary", index);
        add_faces(drawing, (Address){"boundary", section_name(boundary)},
                  marking_of_boundary(drawing->session, boundary));
    }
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
    Tag tag = {.colour = CHOSEN, .on_face = true};
    g_array_append_vals(drawing->markings, &marking, 1);
    if (face_set_anchor(marking.faces, &tag.position)) {
        tag.text = g_strdup(_("Interface"));
        g_array_append_vals(drawing->tags, &tag, 1);
    }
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
