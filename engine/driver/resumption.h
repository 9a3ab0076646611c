/* What a resumed run keeps of the one before it, and how its case differs. For rank 0 alone. */
#pragma once

#include "output/events.h"

/* The keys that bear on the solution, as "SECTION.KEY" and its text. */
JsonObject *resumption_settings(const Case *problem);

/* From the summary in the folder: gives its warnings again, and warns of each key that has changed. Returns
 * all the changes so far; those of this run hold from first_step. */
JsonArray *resumption_review(const char *folder, const Case *problem, int first_step, Events *events);
