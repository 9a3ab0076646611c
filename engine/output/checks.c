#include "output/checks.h"

#include "base/json_text.h"

/* Of all that flows. The schemes conserve, so more than this is the solver's error, and as large in the
 * results. */
static const double tolerated_imbalance = 0.01;

JsonObject *checks_make(Physics *const *physics)
{
    JsonObject *checks = json_object_new();

    for (; *physics; physics++) {
        if (!(*physics)->type->budget)
            continue;

        const Budget budget = (*physics)->type->budget(*physics);
        const double imbalance = budget.gross > 0.0 ? budget.net / budget.gross : 0.0;
        json_set_number(json_add_object(checks, (*physics)->type->name), budget.name, imbalance);
        if (imbalance > tolerated_imbalance)
            model_warn((*physics)->model,
                       _("[%s]: the balance check fails (%s): %.2g%% of the total is unaccounted for; use a "
                         "smaller tolerance in [numerics]"),
                       (*physics)->type->name, _(budget.label), 100.0 * imbalance);
    }
    return checks;
}
