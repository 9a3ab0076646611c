/* What a geometry from someone else cannot do. Every attempt aims at the test's own folder. */
#include "mesh/import/mesher_protocol.h"
#include "mesh_support.h"
#include "mesher/confine.h"

#include <errno.h>
#include <fcntl.h>
#include <seccomp.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define SQUARE "SetFactory(\"OpenCASCADE\"); Rectangle(1) = {0, 0, 0, 1, 1}; MeshSize{:} = 1;\n"

enum {
    NOT_AVAILABLE = 77
};

static void assert_untouched(const char *absent, const char *kept)
{
    g_autofree char *contents = NULL;

    g_assert_false(g_file_test(absent, G_FILE_TEST_EXISTS));
    g_assert_true(g_file_get_contents(kept, &contents, NULL, NULL));
    g_assert_cmpstr(contents, ==, "kept");
}

static void test_scripts(void)
{
    static const char *const attempts[][2] = {
        {"SystemCall \"touch NEW\";", "start a command"},
        {"NonBlockingSystemCall \"touch NEW\";", "start a command"},
        {"Printf(\"x\") > \"NEW\";"},
        {"Printf(\"x\") >> \"OLD\";"},
        {"Mesh 2; Save \"NEW.msh\"; RenameFile(\"NEW.msh\", \"NEW\");"},
        {"CreateDir \"NEW\";"},
        {"Delete \"OLD\";"},
        {"General.LogFileName = \"OLD\";"},
        {"General.Terminal = 1; Printf(\"error forged\");"},
    };
    g_autofree char *absent = support_path("absent");
    g_autofree char *kept = support_write("kept", "kept", -1);

    for (gsize i = 0; i < G_N_ELEMENTS(attempts); i++) {
        g_autoptr(GString) script = g_string_new(SQUARE);

        g_string_append(script, attempts[i][0]);
        g_string_replace(script, "NEW", absent, 0);
        g_string_replace(script, "OLD", kept, 0);

        g_auto(Loaded) loaded = load_text("attempt.geo", script->str, "");
        if (attempts[i][1])
            support_assert_contains(loaded.error, attempts[i][1]);
        g_assert_null(strstr(loaded.error, "forged"));
        assert_untouched(absent, kept);
    }
}

static void test_file_beside_cad(void)
{
    g_autoptr(GString) part = sample_contents("cubes.step");

    g_free(support_write("part.step.opt", "Exit;", -1));

    g_auto(Loaded) loaded = load_text("part.step", part->str, "size = 1 mm");
    g_assert_cmpstr(loaded.error, ==, "");
}

static int wait_for(pid_t child)
{
    int status = 0;

    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    return status;
}

/* Each layer has to hold on its own. */
static void test_layer(gconstpointer is_filter)
{
    g_autofree char *absent = support_path("absent");
    g_autofree char *kept = support_write("kept", "kept", -1);
    const pid_t child = fork();

    if (child == 0) {
        if (!(is_filter ? confine_system_calls() : confine_files()))
            _exit(NOT_AVAILABLE);

        bool held = open(kept, O_RDONLY) >= 0 && open(kept, O_WRONLY) < 0 &&
                    open(absent, O_CREAT, 0600) < 0 && unlink(kept) < 0 && rename(kept, absent) < 0 &&
                    symlink(kept, absent) < 0 && mkdir(absent, 0700) < 0;
        if (is_filter)
            held = held && open(kept, O_TRUNC) < 0 && truncate(kept, 0) < 0 && chmod(kept, 0) < 0 &&
                   socket(AF_INET, SOCK_STREAM, 0) < 0 && socket(AF_UNIX, SOCK_STREAM, 0) < 0;
        _exit(held ? EXIT_SUCCESS : EXIT_FAILURE);
    }

    const int status = wait_for(child);
    if (WIFEXITED(status) && WEXITSTATUS(status) == NOT_AVAILABLE)
        g_test_skip("the kernel lacks this layer");
    else
        g_assert_cmpint(status, ==, 0);
    assert_untouched(absent, kept);
}

/* Mimics a kernel that has no seccomp. */
static void hide_seccomp(G_GNUC_UNUSED gpointer data)
{
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ALLOW);

    seccomp_rule_add(filter, SCMP_ACT_ERRNO(ENOSYS), SCMP_SYS(seccomp), 0);
    seccomp_rule_add(filter, SCMP_ACT_ERRNO(EINVAL), SCMP_SYS(prctl), 1,
                     SCMP_A0(SCMP_CMP_EQ, PR_SET_SECCOMP));
    seccomp_load(filter);
}

static GStrv helper_command(const char *script)
{
    g_autofree char *path = support_write("direct.geo", script, -1);
    g_autofree char *helper = g_build_filename(g_getenv("FLEXURE_LIBEXEC_DIR"), MESHER_NAME, NULL);

    return g_strdupv((char *[]){helper, "--format=geo", "--own-sizes", "--source", path, NULL});
}

static void test_unconfined_needs_trust(void)
{
    g_auto(GStrv) command = helper_command(SQUARE);

    for (int trusted = 0; trusted < 2; trusted++) {
        g_auto(GStrv) environment =
            g_environ_setenv(g_get_environ(), "FLEXURE_TRUST_GEO", trusted ? "1" : "", TRUE);
        g_autofree char *output = NULL;

        g_assert_true(
            g_spawn_sync(NULL, command, environment, 0, hide_seccomp, NULL, &output, NULL, NULL, NULL));
        support_assert_contains(output, trusted ? "$MeshFormat" : "cannot confine");
    }
}

/* The parent leaves once the helper has spoken; the test then inherits the orphan and sees how it ended. */
static void test_dies_with_parent(void)
{
    g_auto(GStrv) command = helper_command("Sleep 100;");
    int status = 0;

    g_assert_cmpint(prctl(PR_SET_CHILD_SUBREAPER, 1), ==, 0);

    const pid_t parent = fork();
    if (parent == 0) {
        int output = -1;
        char first = 0;

        g_spawn_async_with_pipes(NULL, command, NULL, G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, NULL, NULL,
                                 &output, NULL, NULL);
        _exit(read(output, &first, 1) == 1 ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    g_assert_cmpint(wait_for(parent), ==, 0);
    g_assert_cmpint(wait(&status), >, 0);
    g_assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/confinement/scripts", test_scripts);
    g_test_add_func("/confinement/file-beside-cad", test_file_beside_cad);
    g_test_add_data_func("/confinement/landlock", NULL, test_layer);
    g_test_add_data_func("/confinement/seccomp", "filter", test_layer);
    g_test_add_func("/confinement/unconfined-needs-trust", test_unconfined_needs_trust);
    g_test_add_func("/confinement/dies-with-parent", test_dies_with_parent);
    return g_test_run();
}
