/* Takes items to other ranks, and brings an answer to each back. All is collective. */
#pragma once

#include <glib.h>

typedef struct Route Route;

/* The rank that each item goes to; one with a negative rank stays behind. */
Route *route_new(const int *ranks, int count);
void route_free(Route *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Route, route_free)

/* Not collective. How many come to this rank. */
int route_arrivals(const Route *self);

/* Returns the arrivals. Sizes are those of one item, in bytes. */
void *route_send(const Route *self, const void *items, gsize size);
/* From an answer for each arrival to one for each item that went. */
void route_reply(const Route *self, const void *answers, gsize size, void *items);
