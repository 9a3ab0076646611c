/* Arrays in the files of fields that are no result of a physics. The app's C++ reads this too. */
#pragma once

/* Of a coupled case: 1 in the cells of the fluid, and 0 in those of the solid. */
#define FLUID_CELLS_ARRAY "fluid"
