/* The natural frequencies and buckling factors that [modes] asks for, about the solved state. */
#pragma once

#include "model/spectrum.h"

typedef struct {
    Spectrum *vibration; /* its values are in Hz; or NULL */
    Spectrum *buckling;  /* or NULL */
} Modes;

/* Collective. The largest displacement in each shape is 1. */
bool modes_find(Physics *solid, Modes *modes, GError **error);
void modes_clear(Modes *modes);
