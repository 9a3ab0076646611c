#include "output/events.h"

#include "base/parallel.h"
#include "output/terminal.h"

Events *events_new(bool json)
{
    Events *self = g_new0(Events, 1);

    self->json = json;
    self->warnings = g_ptr_array_new_with_free_func(g_free);
    self->terminal = terminal_new();
    return self;
}

void events_free(Events *self)
{
    g_ptr_array_unref(self->warnings);
    terminal_free(self->terminal);
    g_free(self);
}

JsonObject *event_new(const char *name)
{
    JsonObject *event = json_object_new();

    json_set_text(event, "event", name);
    return event;
}

void events_send(Events *self, JsonObject *event)
{
    if (parallel_rank() == 0 && self->json) {
        g_autofree char *line = json_text(event, FALSE);

        (void)fputs(line, stdout);
        (void)fflush(stdout);
    } else if (parallel_rank() == 0) {
        terminal_show(self->terminal, event);
    }
    json_object_unref(event);
}

void events_warn(Events *self, const char *message)
{
    g_autofree char *valid = g_utf8_make_valid(message, -1);

    if (g_ptr_array_find_with_equal_func(self->warnings, valid, g_str_equal, NULL))
        return;

    JsonObject *event = event_new("warning");
    g_ptr_array_add(self->warnings, g_steal_pointer(&valid));
    json_set_text(event, "message", message);
    events_send(self, event);
}

void events_begin_step(Events *self, int step)
{
    self->step = step;
    self->equation = NULL;
}

static void hear_residual(void *context, const char *equation, double residual)
{
    Events *self = context;
    JsonObject *event = event_new("residual");

    self->iteration = self->equation ? self->iteration + 1 : 0;
    self->equation = equation;
    json_set_text(event, "equation", equation);
    json_object_set_int_member(event, "step", self->step);
    json_object_set_int_member(event, "iteration", self->iteration);
    json_set_number(event, "residual", residual);
    events_send(self, event);
}

static void hear_warning(void *context, const char *message)
{
    events_warn(context, message);
}

Listener events_listener(Events *self)
{
    return (Listener){hear_residual, hear_warning, self};
}

const char *status_name(const GError *error)
{
    switch (exit_status(error)) {
    case 0:
        return "solved";
    case FLEXURE_ERROR_INPUT:
        return "bad-input";
    case FLEXURE_ERROR_NOT_CONVERGED:
        return "not-converged";
    case FLEXURE_ERROR_INTERRUPTED:
        return "interrupted";
    default:
        return "failed";
    }
}

JsonObject *event_of_end(const GError *error, double seconds)
{
    JsonObject *event = event_new("end");

    json_set_text(event, "status", status_name(error));
    json_object_set_int_member(event, "exit-status", exit_status(error));
    if (error)
        json_set_text(event, "message", error->message);
    json_set_number(event, "seconds", seconds);
    return event;
}
