/* What the error map says about the next mesh, and about whether any mesh will do. */
#pragma once

#include "post/study/snapshot.h"

/* SizeSample for each cell: sizes that halve the error in the energy norm with the fewest cells. With a
 * focus, where a stress is wanted to a relative tolerance, no cell nearby keeps more than a third of the
 * error there. */
GArray *sizes_from_error_map(const Snapshot *snapshot, const Vec3 *focus, double tolerance);

/* Whether the stress has no limit at a place, from its neighbourhoods on a coarser and a finer mesh. Errors
 * below the noise, in Pa, do not count. */
bool stress_is_singular(Neighbourhood coarse, Neighbourhood fine, double noise);
