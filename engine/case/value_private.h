/* The inside of a value, shared by its parser and its evaluation. */
#pragma once

#include "base/expression.h"
#include "base/units.h"
#include "case/schema.h"
#include "case/table.h"
#include "case/value.h"

/* An expression, a column of a table, or else the constant. */
typedef struct {
    double constant;
    Expression *expression;
    Table *table;
    int column;
    double time_scale; /* seconds in one unit of the table's first column */
    Unit unit;
} Component;

/* In SI, and not checked. */
double component_evaluate(const Component *component, Vec3 position, double time);

struct Value {
    const Key *key;
    char *place; /* "case.flx:14: [boundary tip] force" */
    int count;
    Component components[3];
    bool varies_in_space, varies_in_time;
};

typedef struct {
    const Key *key; /* NULL for a parameter, which may have any unit */
    const char *place;
    const char *case_path;
    const GArray *parameters;
    bool from_file; /* and not from --set, which the user has just typed */

    /* What reading found out. */
    GPtrArray *warnings; /* doubts about a value that was read, or NULL */
    char *unit;          /* the last unit that was typed, or NULL */
    bool uses_parameters;
    InferredDimension dimension; /* of the last expression */
    double offset;               /* of the last number: the part that is the zero of a temperature scale */
} ValueContext;

void value_warn(ValueContext *context, const char *format, ...) G_GNUC_PRINTF(2, 3);
void value_context_clear(ValueContext *context);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ValueContext, value_context_clear)

Value *value_parse(const char *text, ValueContext *context, GError **error);
Value *value_new_constant(double number);
void value_free(Value *value);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Value, value_free)

/* Checks all that is known before solving: constants and the rows of tables. */
bool value_check_range(const Value *value, const char *text, GError **error);

/* Holds the units of an expression's parameters against the key, and against `unit`, which was typed after it
 * as `unit_text`. */
bool value_check_dimension(Expression *expression, const char *text, const char *unit_text, Unit unit,
                           ValueContext *context, GError **error);

/* Gives the unit of the last item to those that have none, as in "3; 2 GPa". Replaces their texts. */
bool value_share_unit(GStrv items, ValueContext *context, GError **error);
