/* All the history that a run needs to carry on, in a file that any number of ranks can read.
 * docs/results.md gives its layout. Every function is collective. */
#pragma once

#include "model/physics.h"

typedef struct Checkpoint Checkpoint;

/* physics is NULL-ended, and must outlive this. */
Checkpoint *checkpoint_new(Physics *const *physics);
void checkpoint_free(Checkpoint *self);

/* Copies the history at the end of a step, so that it can be written in the middle of the next. */
void checkpoint_take(Checkpoint *self, int step, double time);
/* Writes what was last taken, if it has not been written yet. */
bool checkpoint_write(Checkpoint *self, const char *path, GError **error);

/* Fills the physics' stored arrays. */
bool checkpoint_read(Checkpoint *self, const char *path, int *step, double *time, GError **error);
