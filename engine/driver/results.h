/* The results that the physics and the analyses declare, for those who read a run back. A name is that of a
 * field or of a monitor's quantity, and may end in a component or a number: "stress-xx", "frequency-2". */
#pragma once

#include "driver/analyses/keys.h"

/* NULL-ended: physics by physics, each with its headline first; then those of the analyses. */
const Quantity *const *results_declared(void);
/* NULL if none is declared. */
const Quantity *result_find(const char *name);
bool result_has_flag(const char *name, QuantityFlags flag);
/* Whether its zero is a convention, so that only differences say how large it is. */
bool result_is_relative(const char *name);
/* Whether a physics that is solved in the medium declares it. */
bool result_is_of_medium(const char *name, Medium medium);
/* The analysis that a field is a shape of, or NULL. */
const EigenResults *result_eigen_analysis(const char *field);

/* The first physics that estimates its error in each cell, and the names of its results. */
typedef struct {
    const PhysicsKind *physics;
    const char *field, *error, *motion;
} ErrorEstimate;

const ErrorEstimate *results_error_estimate(void);
/* Whether that physics fills the whole mesh of the case, so that its estimate can size every cell. */
bool case_can_adapt(const Case *problem);
