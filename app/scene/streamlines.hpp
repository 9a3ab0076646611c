/* Lines that follow the velocity of one step. */
#pragma once

#include "scene/result_step.hpp"

/* They pass through a rake (in 3-D, a disc) that stands across the flow at the seed. */
Surface streamlines_of(const ResultStep &step, Point seed);
