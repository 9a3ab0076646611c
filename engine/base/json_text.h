/* Shorthands for building JSON objects, and their text. */
#pragma once

#include <json-glib/json-glib.h>
#include <math.h>

/* JSON has no infinity or NaN. */
static inline void json_set_number(JsonObject *object, const char *name, double number)
{
    if (isfinite(number))
        json_object_set_double_member(object, name, number + 0.0);
    else
        json_object_set_null_member(object, name);
}

/* Paths need not be UTF-8. */
static inline void json_set_text(JsonObject *object, const char *name, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);

    json_object_set_string_member(object, name, valid);
}

/* Adds a member that is an object, and returns it. */
static inline JsonObject *json_add_object(JsonObject *object, const char *name)
{
    JsonObject *member = json_object_new();

    json_object_set_object_member(object, name, member);
    return member;
}

static inline void json_set_texts(JsonObject *object, const char *name, const GPtrArray *texts)
{
    JsonArray *array = json_array_new();

    for (guint i = 0; i < texts->len; i++)
        json_array_add_string_element(array, g_ptr_array_index(texts, i));
    json_object_set_array_member(object, name, array);
}

/* Strict JSON (RFC 8259), ending in a newline. A number that is not finite becomes null. */
char *json_text(JsonObject *object, gboolean pretty);

/* NULL unless it is JSON. Also reads 2e-12.0, which Flexure 0.1 wrote through JSON-GLib 1.6. */
JsonNode *json_parse(const char *text);
