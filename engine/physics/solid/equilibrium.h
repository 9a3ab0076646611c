/* Whether the loads on a body that is free to move cancel. */
#pragma once

#include <stdbool.h>

typedef enum {
    IMBALANCE_NEGLIGIBLE,
    IMBALANCE_CANCELLED, /* by a body force, with a warning */
    IMBALANCE_REFUSED,
} Imbalance;

/* From the resultant along the free motions, as a share of the sum of the forces' sizes. */
Imbalance imbalance_judge(double share, bool has_curved_support);
