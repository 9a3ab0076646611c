#include "base/error.h"
#include "base/installation.h"
#include "cli/commands.h"
#include "config.h"

#include <glib/gi18n-lib.h>
#include <locale.h>
#include <signal.h>

static const struct {
    const char *name;
    int (*run)(char **arguments);
    const char *summary;
} commands[] = {
    {"run", command_run, N_("solve a case")},
    {"check", command_check, N_("validate and mesh a case, but do not solve it")},
    {"study", command_study, N_("find the error of a case, adapt its mesh, or sweep a value")},
    {"report", command_report, N_("write a lab report")},
    {"lesson", command_lesson, N_("print the lesson of a case, or compare with its references")},
    {"new", command_new, N_("copy an example to start from")},
};

static void print_usage(FILE *stream)
{
    (void)fprintf(stream, "%s\n\n",
                  _("Usage: flexure COMMAND [OPTION...]\n\nSolid mechanics, heat conduction, fluid flow and "
                    "fluid-structure interaction."));
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        (void)fprintf(stream, "  %-8s%s\n", commands[i].name, _(commands[i].summary));
    (void)fprintf(stream, "\n%s\n",
                  _("\"flexure COMMAND --help\" lists a command's options.\nExit status: 0 solved, 2 bad "
                    "input, 3 not converged, 130 interrupted, 1 anything else."));
}

int main(int argc, char **argv)
{
    (void)setlocale(LC_ALL, "");
    (void)setlocale(LC_NUMERIC, "C"); /* PETSc reads its options with strtod() */
    installation_use_translations();
    (void)signal(SIGXFSZ, SIG_IGN); /* a file over its quota is then an error like a full disk */

    if (argc == 2 && g_str_equal(argv[1], "--version")) {
        g_print("flexure %s\n", FLEXURE_VERSION);
        return 0;
    }
    if (argc == 2 &&
        (g_str_equal(argv[1], "--help") || g_str_equal(argv[1], "-h") || g_str_equal(argv[1], "help"))) {
        print_usage(stdout);
        return 0;
    }
    for (gsize i = 0; argc > 1 && i < G_N_ELEMENTS(commands); i++)
        if (g_str_equal(argv[1], commands[i].name))
            return commands[i].run(argv + 1);

    if (argc > 1)
        (void)fprintf(stderr, _("flexure: there is no command \"%s\"\n\n"), argv[1]);
    print_usage(stderr);
    return FLEXURE_ERROR_INPUT;
}
