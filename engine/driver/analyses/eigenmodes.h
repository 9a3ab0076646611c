/* What the analyses of [modes] share. */
#pragma once

#include "driver/analyses/analysis.h"

/* How many modes a key of [modes] asks for. */
int eigenmodes_wanted(const Case *problem, const char *key);
/* Collective. As spectrum_find(), with shapes whose largest displacement is 1. */
Spectrum *eigenmodes_find(Physics *physics, const char *key, const Form *weight, WeightKind kind,
                          GError **error);
