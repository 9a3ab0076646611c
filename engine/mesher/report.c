#include "mesher/report.h"

#include "mesh/import/mesher_protocol.h"

#include <fcntl.h>
#include <unistd.h>

static FILE *stream;

void report_open(void)
{
    const int nowhere = open("/dev/null", O_RDWR);

    stream = fdopen(dup(STDOUT_FILENO), "wb");
    if (!stream || nowhere < 0)
        _exit(EXIT_FAILURE);
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        dup2(nowhere, descriptor);
    close(nowhere);
}

FILE *report_stream(void)
{
    return stream;
}

G_GNUC_PRINTF(2, 0) static void report_line(const char *kind, const char *format, va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);

    fprintf(stream, "%s%s\n", kind, g_strdelimit(text, "\r\n\033", ' '));
    fflush(stream);
}

void report(const char *kind, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    report_line(kind, format, arguments);
    va_end(arguments);
}

void report_failure(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    report_line(MESHER_ERROR, format, arguments);
    va_end(arguments);
    _exit(EXIT_FAILURE);
}

/* Gmsh's destructors would only take time. */
void report_end(void)
{
    _exit(fflush(stream) == 0 && !ferror(stream) ? EXIT_SUCCESS : EXIT_FAILURE);
}
