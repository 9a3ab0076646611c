/* Where a flow keeps its state: at the cell centres, then on the faces between cells, then on the sides. The
 * fluid has its own operators, so this space has only its numbering and its points. */
#pragma once

#include "discretisation/space.h"

extern const SpaceType flow_points;
