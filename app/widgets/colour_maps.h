/* The colour maps of resources/colour-maps.txt. */
#pragma once

#include "scene/scene.h"

enum {
    COLOUR_MAP_SIZE = 256
};

const char *const *colour_map_names(void);
/* For a second field: one that is pale where the other is dark, as at a wall. */
int colour_map_partner(int map);

void colour_map_fill(int map, Colour colours[COLOUR_MAP_SIZE]);
