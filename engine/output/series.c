#include "output/series.h"

#include "base/csv_text.h"
#include "base/text.h"
#include "output/folder.h"

#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <unistd.h>

struct TimeSeries {
    char *folder, *history_path;
    int history;
    guint columns;
    GString *entries;
    gint64 last_written;
};

static bool keep_rows(const char *path, GString *history, int rows, GError **error)
{
    g_autofree char *old = NULL;

    if (!g_file_get_contents(path, &old, NULL, NULL) || !g_str_has_prefix(old, history->str))
        return text_refuse(error, _("cannot resume: %s is missing, or the case's monitors have changed"),
                           path);

    const char *first = old + history->len;
    const char *end = first;
    for (int row = 0; row < rows; row++) {
        end = strchr(end, '\n');
        if (!end++)
            return text_refuse(error, _("cannot resume: %s has fewer rows than the checkpoint has steps"),
                               path);
    }
    g_string_append_len(history, first, end - first);
    return true;
}

TimeSeries *series_open(const char *folder, const GPtrArray *columns, int kept_rows, GError **error)
{
    g_autofree char *path = g_build_filename(folder, FOLDER_HISTORY, NULL);
    g_autoptr(GString) history = g_string_new("time");

    for (guint i = 0; i < columns->len; i++)
        csv_add_name(history, g_ptr_array_index(columns, i));
    g_string_append_c(history, '\n');
    if ((kept_rows > 0 && !keep_rows(path, history, kept_rows, error)) ||
        !atomic_file_write(folder, FOLDER_HISTORY, history->str, error))
        return NULL;

    const int descriptor = open(path, O_WRONLY | O_APPEND | O_CLOEXEC | O_NOFOLLOW);
    if (descriptor < 0) {
        folder_write_failed(path, error);
        return NULL;
    }

    TimeSeries *self = g_new(TimeSeries, 1);
    *self =
        (TimeSeries){g_strdup(folder), g_steal_pointer(&path), descriptor, columns->len, g_string_new("")};
    return self;
}

void series_free(TimeSeries *self)
{
    close(self->history);
    g_free(self->folder);
    g_free(self->history_path);
    g_string_free(self->entries, TRUE);
    g_free(self);
}

bool series_add_row(TimeSeries *self, double time, const double *values, GError **error)
{
    g_autoptr(GString) row = g_string_new("");
    const off_t before = lseek(self->history, 0, SEEK_END);

    csv_add_number(row, "", time);
    for (guint i = 0; i < self->columns; i++)
        csv_add_number(row, ",", values[i]);
    g_string_append_c(row, '\n');
    errno = ENOSPC; /* a short write sets none */
    if (write(self->history, row->str, row->len) == (gssize)row->len)
        return true;
    folder_write_failed(self->history_path, error);
    if (ftruncate(self->history, before) != 0)
        g_prefix_error(error, "%s", _("its last row is cut short: "));
    return false;
}

void series_add_fields(TimeSeries *self, double time, const char *file)
{
    csv_add_number(self->entries, "    <DataSet timestep=\"", time);
    g_string_append_printf(self->entries, "\" part=\"0\" file=\"%s\"/>\n", file);
}

bool series_write_fields(TimeSeries *self, bool last, GError **error)
{
    /* Writing the whole list at every step would take the square of the steps. */
    const gsize short_list = 20000; /* bytes */

    if (!last && self->entries->len > short_list &&
        g_get_monotonic_time() - self->last_written < G_USEC_PER_SEC)
        return true;

    g_autofree char *text =
        g_strconcat("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n"
                    "  <Collection>\n",
                    self->entries->str, "  </Collection>\n</VTKFile>\n", NULL);
    self->last_written = g_get_monotonic_time();
    return atomic_file_write(self->folder, FOLDER_SERIES, text, error);
}
