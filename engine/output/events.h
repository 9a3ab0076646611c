/* What a run says as it goes: JSON Lines for a program, or a progress bar for a person. Only rank 0 speaks.
 * docs/results.md lists the events. */
#pragma once

#include "base/json_text.h"
#include "model/model.h"

typedef struct {
    bool json;
    GPtrArray *warnings; /* all so far */
    int step;            /* that is being solved */
    int iteration;
    const char *equation; /* of the last residual */
    struct Terminal *terminal;
} Events;

Events *events_new(bool json);
void events_free(Events *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Events, events_free)

Listener events_listener(Events *self);
/* The same warning is given once. */
void events_warn(Events *self, const char *message);
void events_begin_step(Events *self, int step);

/* An event to be filled in, and then sent, which takes it. */
JsonObject *event_new(const char *name);
void events_send(Events *self, JsonObject *event);

/* The event that ends a run, with or without an error. */
JsonObject *event_of_end(const GError *error, double seconds);
/* The word for it in the end event and the summary. */
const char *status_name(const GError *error);
