#include "support.h"

#include "base/text.h"
#include "case/table.h"

#include <string.h>
#include <sys/stat.h>

static Case *case_with(const char *typed, char **errors)
{
    g_autofree char *text = g_strdup_printf("[boundary b]\npressure = %s\n", typed);
    return support_case(text, errors);
}

/* Every accepted spelling is of one table. */
static void assert_rows(const char *typed, const char *context)
{
    static const double rows[][2] = {{0.0, 0.0}, {0.5, -1250.5e3}, {2.0, 3e3}};
    g_autoptr(Case) loaded = case_with(typed, NULL);
    const Value *value = section_value(case_nth(loaded, "boundary", 0), "pressure");

    g_assert_cmpint(value_table_rows(value), ==, 3);
    for (int row = 0; row < 3; row++) {
        double time = 0.0;
        Vec3 result;
        value_table_row(value, row, &time, &result);
        support_assert_close(time, rows[row][0], context);
        support_assert_close(result.x, rows[row][1], context);
    }
}

static void test_inline(void)
{
    static const char *const spellings[] = {
        "table(0 0; 0.5 -1250.5; 2 3) [kPa]", "TABLE (0\t0;0.5  −1250.5;2 3;) kPa",
        "table(0,0; 0.5,-1250.5; 2,3) [kPa]", "table(0, 0; 0.5, -1250.5; 2, 3) [kPa]",
        "table(0 0; 0,5 -1250,5; 2 3) [kPa]", "table(0 0; 5e-1 -1.2505E6; 2 3000)",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(spellings); i++)
        assert_rows(spellings[i], spellings[i]);
}

static void test_files_as_people_save_them(void)
{
    static const char *const files[] = {
        "0,0\n0.5,-1250.5\n2,3",
        "time,load\r\n0,0\r\n0.5,−1250.5\r\n2,3\r\n",
        "time,load\r0,0\r0.5,-1250.5\r2,3\r\x1A",
        "Prüfung 3, März 2024\n\nZeit;Druck\n0;0\n;\n0,5;-1250,5\n\n2;3\n",
        "sep=;\n0,000;0,000;;\n0,500;-1.250,500;;\n2,000;3,000;;\n",
        "\"t\",\"p\"\n\"0\",\"0\"\n\"0.5\",\"-1,250.5\"\n\"2\",\"3\"\n",
        "\"0\",\"0\"\n\"0,5\",\"-1\u202F250,5\"\n2,3\n",
        "# a comment\n  0   0\n  0.5 -1250.5\n# another\n  2   3\n",
        "t\tp\n0\t0\n0,5\t-1250,5\n2\t3\n",
        "time [ms], pressure (kPa)\n0, 0\n500, -1250.5\n2000, 3\n",
        "# time [ms] p [kPa]\n#0 7\n0 0\n500 -1250.5\n2000 3\n",
        "p,Time (ms)\n0,0\n-1250.5,500\n3,2000\n",
        "Run 8, north side\nt,pa\n0,0\n0.5,-1250.5\n2,3\n",
        "Run 7,\ntime,pressure\nms,kPa\n0,0\n500,-1250.5\n2000,3\n",
        "time (elapsed),pressure (gauge)\n0,0\n0.5,-1'250.5\n2,3\n",
    };
    static const TextEncoding encodings[] = {{"UTF-8", false},    {"UTF-8", true},
                                             {"UTF-16LE", true},  {"UTF-16BE", true},
                                             {"UTF-16LE", false}, {"WINDOWS-1252", false}};

    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        for (gsize j = 0; j < G_N_ELEMENTS(encodings); j++) {
            g_autoptr(GBytes) bytes = text_encode(files[i], encodings[j]);
            g_free(support_write("é \"1\" #2 (a;b.csv", g_bytes_get_data(bytes, NULL),
                                 (gssize)g_bytes_get_size(bytes)));
            assert_rows("table(\"é \"\"1\"\" #2 (a;b.csv\") [kPa] # a comment", files[i]);
        }
    }
}

static void test_unit_from_header(void)
{
    static const char *const headers[] = {
        "t [s],p [kN/m²]",
        "Time [s],Pressure [kPa],Comment",
        "time/s,pressure/kPa",
        "t / s,p / (kN/m2)",
        "Time in s,Pressure in kPa",
        "s,kPa",
        "time [s],p (y) [kPa]",
        "time_s,pressure_kPa",
        "Time s,Pressure kPa",
        "t,p [kPa] at inlet",
        "t,p (in kPa)",
        "t,\"Pressure\n(kPa)\"",
        "t;p [kPa]",
        "t,\"p, kPa\"",
        "t [s],p [kPa]\n---,---",
        "Time,Pressure\n,kPa",
        "t [s],p [kPa]\nraw,mean",
        "t,p [1e3 Pa]",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(headers); i++) {
        g_autofree char *text = g_strconcat(headers[i], "\n0,0\n0.5,-1250.5\n2,3\n", NULL);

        g_free(support_write("load.csv", text, -1));
        assert_rows("table(\"load.csv\")", headers[i]);
    }
}

static void test_columns(void)
{
    static const char *const files[] = {
        "p [kPa],t [s]\n0,0\n-1250.5,0.5\n3,2\n",
        "Druck;Zeit in ms\n0;0\n-1250,5;500\n3;2000\n",
        "kPa,ms\n0,0\n-1250.5,500\n3,2000\n",
        ",time,p\n0,0,0\n1,0.5,-1250.5\n2,2,3\n",
        "No.;t;p\n1;0;0\n2;0,5;-1250,5\n3;2;3\n",
        "time,p,Remarks\n0,0,step 1 of 2\n,,paused\n0.5,-1250.5,\n2,3,\"two\nlines, 5\"\n",
        "0 0 at rest\n0.5 -1250.5 peak\n2 3\n",
        "Phase,time,,p\nrest,0,,0\npeak,0.5,,-1250.5\nend,2,,3\n",
        "Date,time,p\n2024-03-01,0,0\n2024-03-01,0.5,-1250.5\n2024-03-01,2,3\n",
        ";;\n;0;0\n;0,5;-1250,5\n;2;3\n",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        g_free(support_write("load.csv", files[i], -1));
        assert_rows("table(\"load.csv\") [kPa]", files[i]);
    }
}

static void test_components(void)
{
    static const struct {
        const char *file;
        double force[3];
    } cases[] = {
        {"time,Fy,Fx\n1,5,7\n", {7, 5, 0}},      {"time,Force Z [kN],Force X [N]\n1,5,7\n", {7, 0, 5e3}},
        {"RF2,RF3,t,RF1\n5,6,1,7\n", {7, 5, 6}}, {"t,Fz,Fr\n1,5,7\n", {7, 5, 0}},
        {"t,drag,lift\n1,5,7\n", {5, 7, 0}},     {",t,load_y,load_x\n0,1,5,7\n", {7, 5, 0}},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_free(support_write("load.csv", cases[i].file, -1));

        g_autoptr(Case) loaded = support_case("[boundary b]\nforce = table(\"load.csv\")\n", NULL);
        const Vec3 force = value_constant(section_value(case_nth(loaded, "boundary", 0), "force"));
        for (int axis = 0; axis < 3; axis++)
            support_assert_close(force.at[axis], cases[i].force[axis], cases[i].file);
    }
}

static void test_headers_that_are_refused(void)
{
    static const char *const files[][2] = {
        {"t,Fx,Mx\n0,0,0\n", "which column is which"},
        {"t,speed,Fx\n0,0,0\n", "which column is which"},
        {"t,Fx [kN],Fy\n0,0,0\n", "for some components only"},
        {"t,Fx [kg],Fy [kg]\n0,0,0\n", "\"kg\" is a mass"},
        {"t,Fx (tons),Fy (tons)\n0,0,0\n", "three sizes"},
        {"u [mm],Fx,Fy\n0,0,0\n", "\"mm\" is a length; a time"},
        {"t,Fx [N] x1000,Fy\n0,0,0\n", "may multiply or divide"},
        {"time,Fx,Fy\n12:00:01,0,0\n", "\"12:00:01\" is not a number"},
        {"t,Fx,Fy,Fz\n0,5 kN,0,0\n", "\"5 kN\" is not a number"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *errors = NULL;

        g_free(support_write("load.csv", files[i][0], -1));
        case_free(support_case("[boundary b]\nforce = table(\"load.csv\")\n", &errors));
        support_assert_contains(errors, files[i][1]);
    }
}

static void assert_refused(const char *typed, const char *message)
{
    g_autofree char *errors = NULL;
    case_free(case_with(typed, &errors));
    support_assert_contains(errors, message);
}

static void test_refusals(void)
{
    static const char *const files[][2] = {
        {"0;0\n1;1,500\n", "load.csv:2: \"1,500\" is ambiguous: its comma"},
        {"0;0\n1;1.500\n", "load.csv:2: \"1.500\" is ambiguous: its point"},
        {"0;0,5\n1;1.5\n", "load.csv:2: \"1.5\" mixes"},
        {"0,0\n1,1,500\n", "load.csv:2: the first row has 2 columns, but this one has 3"},
        {"0,0\n#DIV/0!,1\n", "load.csv:2: \"#DIV/0!\" is not a number"},
        {"#N/A,0\n1,1\n", "load.csv:1:"},
        {"0,0\n1,n/a\n2,1\n", "load.csv:2: \"n/a\" is not a number"},
        {"0,0\n,1\n", "load.csv:2: column 1 is empty"},
        {"t,p\n0,O\n1,1\n", "load.csv:2: \"0,O\" is neither"},
        {"0,0\n2,1\n1,1\n", "load.csv:3: 1 does not come after 2"},
        {"t,p [MPa]\n0,0\n", "the unit \"MPa\", but the case gives \"kPa\""},
        {"0,0,0\n", "has 3 columns; a time and one value"},
        {"t,p\n", "has no row of numbers"},
        {"", "has no row of numbers"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        g_free(support_write("load.csv", files[i][0], -1));
        assert_refused("table(\"load.csv\") [kPa]", files[i][1]);
    }
    assert_refused("table(\"absent.csv\")", "absent.csv: cannot be read");
    assert_refused("table()", "the table is empty");
    assert_refused("table(0 0; 1)", "row 2 of the table: the first row has 2 columns");
    assert_refused("table(0 0; 1 1,500)", "ambiguous");

    g_autofree char *pipe = support_path("pipe.csv");
    g_assert_cmpint(mkfifo(pipe, 0600), ==, 0);
    assert_refused("table(\"pipe.csv\")", "is not a regular file");
}

/* Rows of squares at whole times: between k and k + 1 the chord is k^2 + (2k + 1)(t - k). */
static void test_interpolation(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autoptr(GString) text = g_string_new(NULL);
    for (int last = 1; last < 40; last++) {
        g_string_append_printf(text, "%d %d;", last, last * last);
        g_autoptr(Table) table = table_from_text(text->str, NULL);
        for (int i = 0; i < 50; i++) {
            const double time = g_rand_double_range(random, -1.0, last + 2.0);
            const double within = CLAMP(time, 1.0, last), k = floor(within);
            support_assert_close(table_interpolate(table, 1, time), k * k + (2 * k + 1) * (within - k),
                                 text->str);
        }
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/table/inline", test_inline);
    g_test_add_func("/table/files-as-people-save-them", test_files_as_people_save_them);
    g_test_add_func("/table/unit-from-header", test_unit_from_header);
    g_test_add_func("/table/columns", test_columns);
    g_test_add_func("/table/components", test_components);
    g_test_add_func("/table/headers-that-are-refused", test_headers_that_are_refused);
    g_test_add_func("/table/refusals", test_refusals);
    g_test_add_func("/table/interpolation", test_interpolation);
    return g_test_run();
}
