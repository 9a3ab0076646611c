#include "mesh/import/abaqus_types.h"

/* The name of a type is its family, its number of nodes, then letters that concern only finite elements. */
AbaqusType abaqus_type(const char *name)
{
    static const struct {
        int dimension;
        ElementFamily family;
        const char *prefixes[12];
    } families[] = {
        {1, FAMILY_CONTINUUM, {"T2D", "T3D", "DC1D", "R2D", "RAX"}},
        {2, FAMILY_CONTINUUM, {"CPE", "CPEG", "DC2D", "AC2D"}},
        {2, FAMILY_PLANE_STRESS, {"CPS"}},
        {2, FAMILY_AXISYMMETRIC, {"CAX", "CGAX", "DCAX", "ACAX"}},
        {2, FAMILY_SHELL, {"M3D", "R3D", "SFM3D", "S", "STRI", "DS"}},
        {3, FAMILY_CONTINUUM, {"C3D", "DC3D", "DCC3D", "AC3D", "F3D", "EC3D", "FC3D", "Q3D", "SC", "CSS"}},
    };
    static const CellShape shapes[][ABAQUS_NODE_LIMIT + 1] = {
        {[2] = SHAPE_LINE, [3] = SHAPE_LINE},
        {[3] = SHAPE_TRIANGLE,
         [6] = SHAPE_TRIANGLE,
         [4] = SHAPE_QUADRILATERAL,
         [8] = SHAPE_QUADRILATERAL,
         [9] = SHAPE_QUADRILATERAL},
        {[4] = SHAPE_TETRAHEDRON,
         [10] = SHAPE_TETRAHEDRON,
         [5] = SHAPE_PYRAMID,
         [13] = SHAPE_PYRAMID,
         [6] = SHAPE_WEDGE,
         [15] = SHAPE_WEDGE,
         [8] = SHAPE_HEXAHEDRON,
         [20] = SHAPE_HEXAHEDRON,
         [27] = SHAPE_HEXAHEDRON},
    };

    /* A beam's digits are the dimension of space and the order. */
    if (g_ascii_toupper(name[0]) == 'B' && (name[1] == '2' || name[1] == '3') && name[2] >= '1' &&
        name[2] <= '3')
        return (AbaqusType){SHAPE_LINE, name[2] == '2' ? 3 : 2, FAMILY_BEAM};
    if (g_ascii_strcasecmp(name, "STRI65") == 0)
        return (AbaqusType){SHAPE_TRIANGLE, 6, FAMILY_SHELL};
    for (gsize row = 0; row < G_N_ELEMENTS(families); row++) {
        const CellShape *by_count = shapes[families[row].dimension - 1];

        for (const char *const *prefix = families[row].prefixes; *prefix; prefix++) {
            if (g_ascii_strncasecmp(name, *prefix, strlen(*prefix)) != 0)
                continue;

            const gint64 count = g_ascii_strtoll(name + strlen(*prefix), NULL, 10);
            if (count > 0 && count <= ABAQUS_NODE_LIMIT && by_count[count] != SHAPE_POINT)
                return (AbaqusType){by_count[count], (int)count, families[row].family};
        }
    }
    return (AbaqusType){SHAPE_POINT};
}

/* CalculiX expands a shell to a solid, whose S1 and S2 are the bottom and top; its edges follow from S3.
 * Abaqus calls those edges E1 and so on. */
int abaqus_side(CellShape shape, ElementFamily family, const char *label)
{
    static const char *const whole[] = {"spos", "sneg", "sp", "sn", NULL};
    const CellShapeFacts *facts = shape_facts(shape);
    g_autofree char *word = g_ascii_strdown(label, -1);
    const bool numbered = strlen(word) == 2 && word[1] >= '1' && word[1] <= '9' &&
                          (word[0] == 's' || (word[0] == 'e' && facts->dimension == 2));

    if (facts->dimension < 3 && g_strv_contains(whole, word))
        return SIDE_WHOLE;
    if (!numbered)
        return SIDE_UNKNOWN;

    const int side = word[1] - (family == FAMILY_SHELL && word[0] == 's' ? '3' : '1');
    if (side < 0 || facts->dimension == 1)
        return SIDE_WHOLE;
    return side < (facts->faces ? facts->faces[0] : facts->corner_count) ? side : SIDE_UNKNOWN;
}
