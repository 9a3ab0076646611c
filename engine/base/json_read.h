/* Reading JSON files that may be missing, damaged or edited: what is not as expected reads as absent. */
#pragma once

#include <json-glib/json-glib.h>

/* NULL unless the file holds an object. */
JsonObject *json_load(const char *folder, const char *name);

/* Each takes NULL for its object or array, and gives NaN, "" or NULL for what is absent. */
double json_number(JsonObject *object, const char *name);
const char *json_string(JsonObject *object, const char *name);
gboolean json_flag(JsonObject *object, const char *name);
JsonObject *json_child(JsonObject *object, const char *name);
JsonArray *json_list(JsonObject *object, const char *name);
GList *json_names(JsonObject *object);

int json_length(JsonArray *array);
double json_number_at(JsonArray *array, int index);
const char *json_string_at(JsonArray *array, int index);
JsonObject *json_child_at(JsonArray *array, int index);
