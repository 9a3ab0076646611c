/* The sections that ask for analyses, and what those find. */
#pragma once

#include "model/physics_kind.h"

/* Ended by one with no name. Each is followed by a number, as in "frequency-2". */
extern const Quantity analysis_results[];

/* The eigenvalues and shapes that one analysis finds. */
typedef struct {
    const char *list;           /* the member of the summary that holds the values */
    const char *value, *shape;  /* among the results above */
    const char *heading, *unit; /* marked with N_() */
} EigenResults;

/* Ended by one with no list. */
extern const EigenResults analysis_eigen_results[];

/* Studies and lessons read the values as those of a monitor of this name, as in "modes.frequency-2". */
#define EIGENVALUE_MONITOR "modes"

void analyses_declare_keys(Schema *schema);
