#include "base/json_read.h"

#include "base/json_text.h"

#include <math.h>

static JsonNode *member(JsonObject *object, const char *name)
{
    return object ? json_object_get_member(object, name) : NULL;
}

static JsonNode *element(JsonArray *array, int index)
{
    return index >= 0 && index < json_length(array) ? json_array_get_element(array, index) : NULL;
}

static gboolean holds(JsonNode *node, GType type)
{
    return node && JSON_NODE_HOLDS_VALUE(node) && json_node_get_value_type(node) == type;
}

static double number_of(JsonNode *node)
{
    return holds(node, G_TYPE_DOUBLE) || holds(node, G_TYPE_INT64) ? json_node_get_double(node) : NAN;
}

static const char *string_of(JsonNode *node)
{
    return holds(node, G_TYPE_STRING) ? json_node_get_string(node) : "";
}

static JsonObject *object_of(JsonNode *node)
{
    return node && JSON_NODE_HOLDS_OBJECT(node) ? json_node_get_object(node) : NULL;
}

JsonObject *json_load(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *text = NULL;

    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR) || !g_file_get_contents(path, &text, NULL, NULL))
        return NULL;

    g_autoptr(JsonNode) root = json_parse(text);
    return object_of(root) ? json_node_dup_object(root) : NULL;
}

double json_number(JsonObject *object, const char *name)
{
    return number_of(member(object, name));
}

const char *json_string(JsonObject *object, const char *name)
{
    return string_of(member(object, name));
}

gboolean json_flag(JsonObject *object, const char *name)
{
    return holds(member(object, name), G_TYPE_BOOLEAN) && json_node_get_boolean(member(object, name));
}

JsonObject *json_child(JsonObject *object, const char *name)
{
    return object_of(member(object, name));
}

JsonArray *json_list(JsonObject *object, const char *name)
{
    JsonNode *node = member(object, name);

    return node && JSON_NODE_HOLDS_ARRAY(node) ? json_node_get_array(node) : NULL;
}

GList *json_names(JsonObject *object)
{
    return object ? json_object_get_members(object) : NULL;
}

int json_length(JsonArray *array)
{
    return array ? (int)json_array_get_length(array) : 0;
}

double json_number_at(JsonArray *array, int index)
{
    return number_of(element(array, index));
}

const char *json_string_at(JsonArray *array, int index)
{
    return string_of(element(array, index));
}

JsonObject *json_child_at(JsonArray *array, int index)
{
    return object_of(element(array, index));
}
