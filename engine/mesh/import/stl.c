#include "mesh/import/stl.h"

#include "base/integers.h"
#include "base/position_text.h"
#include "mesh/core/box.h"
#include "mesh/core/limits.h"
#include "mesh/import/orient.h"
#include "mesh/import/scanner.h"
#include "mesh/import/weld.h"

#include <glib/gi18n-lib.h>

/* Corners nearer than this share of the diagonal are one: the rounding of single precision. */
#define WELD_TOLERANCE 3e-7

enum {
    HEADER_SIZE = 80,
    RECORD_SIZE = 50,
};

bool stl_is_binary(const GString *contents)
{
    guint32 count = 0;

    if (contents->len < HEADER_SIZE + sizeof count)
        return false;
    memcpy(&count, contents->str + HEADER_SIZE, sizeof count);
    return contents->len == HEADER_SIZE + sizeof count + (guint64)RECORD_SIZE * GUINT32_FROM_LE(count);
}

static void read_corner(Scanner *scanner, GArray *corners)
{
    const Vec3 corner = scanner_position(scanner, 3, scanner->binary ? 4 : 0);

    if (!(vec_norm(corner) < LIMIT_COORDINATE))
        scanner_fail(scanner, _("a point has the impossible coordinates %s"), position_text(corner).text);
    g_array_append_val(corners, corner);
}

static void read_binary(Scanner *scanner, GArray *corners)
{
    scanner->binary = true;
    scanner->swapped = G_BYTE_ORDER == G_BIG_ENDIAN;
    scanner->at = MIN(scanner->start + HEADER_SIZE, scanner->end);
    for (int left = scanner_count(scanner, scanner_binary_integer(scanner, 4), RECORD_SIZE);
         left > 0 && !scanner->fault; left--) {
        scanner_position(scanner, 3, 4);
        for (int k = 0; k < 3; k++)
            read_corner(scanner, corners);
        scanner_binary_integer(scanner, 2);
    }
}

static void read_text(Scanner *scanner, GArray *corners)
{
    while (!scanner_done(scanner)) {
        if (scanner_accept(scanner, "solid") || scanner_accept(scanner, "endsolid") ||
            scanner_accept(scanner, "color")) {
            scanner_skip_line(scanner);
            continue;
        }
        scanner_expect(scanner, "facet");
        while (!scanner->fault && !scanner_accept(scanner, "loop"))
            g_free(scanner_word(scanner));
        for (int k = 0; k < 3; k++) {
            scanner_expect(scanner, "vertex");
            read_corner(scanner, corners);
        }
        scanner_expect(scanner, "endloop");
        scanner_expect(scanner, "endfacet");
    }
}

/* Triangles that lose a corner by it are dropped. */
static Stl *join_corners(const Vec3 *corners, int count)
{
    const double diagonal = vec_norm(box_extent(box_of_points(corners, count)));
    g_autofree int *joined = weld_points(corners, count, WELD_TOLERANCE * diagonal);
    g_autofree int *number = g_new0(int, count + 1); /* counted from 1 */
    Stl *stl = g_new0(Stl, 1);
    Adjacency *triangles = &stl->triangles;

    stl->points = g_new(Vec3, count + 1);
    *triangles = (Adjacency){0, g_new0(int, count / 3 + 1), g_new(int, count + 1)};
    for (const int *corner = joined; corner + 3 <= joined + count; corner += 3) {
        if (corner[0] == corner[1] || corner[1] == corner[2] || corner[2] == corner[0])
            continue;
        for (int k = 0; k < 3; k++) {
            if (!number[corner[k]]) {
                stl->points[stl->point_count] = corners[corner[k]];
                number[corner[k]] = ++stl->point_count;
            }
            triangles->item[3 * triangles->count + k] = number[corner[k]] - 1;
        }
        triangles->count++;
        triangles->start[triangles->count] = 3 * triangles->count;
    }
    return stl;
}

static bool find_shells(Stl *stl, GError **error)
{
    SurfaceFaults faults;

    stl->shell = g_new(int, stl->triangles.count + 1);
    stl->shell_count = orient_polygons(&stl->triangles, stl->shell, &faults);
    if (stl->shell_count == 0)
        return text_refuse(error, _("there are no triangles"));
    if (faults.open_edges > 0)
        return text_refuse(error, _("the surface leaks: %d edges border a hole, the first from %s to %s"),
                           faults.open_edges, position_text(stl->points[faults.open[0]]).text,
                           position_text(stl->points[faults.open[1]]).text);
    if (faults.crowded_edges > 0)
        return text_refuse(error,
                           _("the surface is not manifold: %d edges have more than two triangles, the first "
                             "from %s to %s"),
                           faults.crowded_edges, position_text(stl->points[faults.crowded[0]]).text,
                           position_text(stl->points[faults.crowded[1]]).text);
    if (faults.one_sided)
        return text_refuse(error, _("the surface has no inside: it passes through itself"));
    if (stl->shell_count > LIMIT_SHELLS)
        return text_refuse(error, _("there are %d separate surfaces; the limit is %d"), stl->shell_count,
                           LIMIT_SHELLS);
    return true;
}

/* Van Oosterom and Strackee's formula. */
static double solid_angle(const Stl *stl, int triangle, Vec3 eye)
{
    const int *corner = adjacency_row(&stl->triangles, triangle);
    const Vec3 a = vec_unit(vec_sub(stl->points[corner[0]], eye));
    const Vec3 b = vec_unit(vec_sub(stl->points[corner[1]], eye));
    const Vec3 c = vec_unit(vec_sub(stl->points[corner[2]], eye));

    return 2.0 * atan2(vec_dot(a, vec_cross(b, c)), 1.0 + vec_dot(a, b) + vec_dot(b, c) + vec_dot(c, a));
}

/* A shell that an odd number of others enclose is a cavity in the innermost of them. */
static void find_cavities(Stl *stl)
{
    const int count = stl->shell_count;
    g_autofree double *angle = g_new0(double, count *count); /* of the column's shell, seen from the row's */
    g_autofree int *depth = g_new0(int, count);

    for (int seen_from = 0, shell = 0; count > 1 && shell < count; shell++) {
        while (stl->shell[seen_from] != shell)
            seen_from++;

        const Vec3 eye = stl->points[*adjacency_row(&stl->triangles, seen_from)];
        for (int triangle = 0; triangle < stl->triangles.count; triangle++)
            if (stl->shell[triangle] != shell)
                angle[shell * count + stl->shell[triangle]] += solid_angle(stl, triangle, eye);
        for (int other = 0; other < count; other++)
            depth[shell] += fabs(angle[shell * count + other]) > 3.0 * G_PI;
    }
    stl->outer_shell = g_new(int, count);
    for (int shell = 0; shell < count; shell++) {
        stl->outer_shell[shell] = shell;
        for (int other = 0; depth[shell] % 2 && other < count; other++)
            if (depth[other] == depth[shell] - 1 && fabs(angle[shell * count + other]) > 3.0 * G_PI)
                stl->outer_shell[shell] = other;
    }
}

static void turn_outward(Stl *stl)
{
    g_autofree double *volume = g_new0(double, stl->shell_count);

    for (int triangle = 0; triangle < stl->triangles.count; triangle++) {
        Tensor corners;

        for (int k = 0; k < 3; k++)
            memcpy(corners.at[k],
                   vec_sub(stl->points[adjacency_row(&stl->triangles, triangle)[k]], stl->points[0]).at,
                   sizeof(Vec3));
        volume[stl->shell[triangle]] += tensor_det(corners) / 6.0;
    }
    for (int shell = 0; shell < stl->shell_count; shell++)
        stl->volume += copysign(volume[shell], stl->outer_shell[shell] == shell ? 1.0 : -1.0);
    for (int triangle = 0; triangle < stl->triangles.count; triangle++) {
        const int shell = stl->shell[triangle];

        if ((volume[shell] > 0.0) != (stl->outer_shell[shell] == shell))
            integers_reverse(stl->triangles.item + 3 * triangle, 3);
    }
}

Stl *stl_read(const GString *contents, GError **error)
{
    const bool binary = stl_is_binary(contents) || strlen(contents->str) < contents->len;
    /* Some writers use capitals. */
    g_autoptr(GString) lowered = binary ? NULL : g_string_ascii_down(g_string_new(contents->str));
    g_auto(Scanner) scanner = scanner_make(binary ? contents : lowered);
    g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(Vec3));

    if (binary)
        read_binary(&scanner, corners);
    else
        read_text(&scanner, corners);
    if (!scanner_pass(&scanner, error))
        return NULL;

    g_autoptr(Stl) stl = join_corners((const Vec3 *)(void *)corners->data, (int)corners->len);
    if (!find_shells(stl, error))
        return NULL;
    find_cavities(stl);
    turn_outward(stl);
    return g_steal_pointer(&stl);
}

void stl_free(Stl *stl)
{
    g_free(stl->points);
    adjacency_clear(&stl->triangles);
    g_free(stl->shell);
    g_free(stl->outer_shell);
    g_free(stl);
}
