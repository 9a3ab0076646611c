/* For commands that show results: finds those of a case, or solves it. */
#pragma once

#include "cli/batch.h"

/* The results in the folder stand if they are those of the case, with the batch's overrides or else with
 * their own; finished or not. Results of another case stay, and this one is solved in a folder inside. */
bool find_or_solve(RunBatch batch, const char *folder, Case **problem, Outcome **outcome, GError **error);
