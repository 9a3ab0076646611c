/* When an elastic body at finite strain is suspected of being unstable. */
#pragma once

#include <stdbool.h>

/* Between the first and the last time: whether the loads' norm has changed enough since the last search. */
bool buckling_search_is_due(double load, double last_searched_load);
/* Of a load increment that has failed, as a share of its step. */
bool buckling_suspects_limit_point(double increment);
