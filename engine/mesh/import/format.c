#include "mesh/import/format.h"

#include "mesh/import/scanner.h"
#include "mesh/import/stl.h"

enum {
    IGES_SECTION_COLUMN = 72,
};

static bool is_iges(const Scanner *text)
{
    if (text->end - text->at <= IGES_SECTION_COLUMN + 8)
        return false;

    const char *mark = text->at + IGES_SECTION_COLUMN;
    return mark[0] == 'S' && mark[7] == '1' && strspn(mark + 1, " 0") == 6;
}

static bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');

    return dot && g_ascii_strcasecmp(dot, extension) == 0;
}

const SourceFormat *source_format(const char *path, const GString *contents)
{
    static const SourceFormat gmsh = {gmsh_read}, foam = {foam_read}, vtu = {vtu_read};
    static const SourceFormat abaqus = {abaqus_read}, fluent = {fluent_read};
    static const SourceFormat geo = {NULL, "geo"}, brep = {NULL, "brep"}, stl = {NULL, "stl"};
    static const SourceFormat step = {NULL, "step", true}, iges = {NULL, "iges", true};

    if (g_file_test(path, G_FILE_TEST_IS_DIR) || has_extension(path, ".foam"))
        return &foam;

    g_auto(Scanner) scanner = scanner_make(contents);
    if (stl_is_binary(contents))
        return &stl;
    if (is_iges(&scanner))
        return &iges;
    scanner.comments = true;
    if (scanner_accept(&scanner, "ISO-10303-21"))
        return &step;
    if (scanner_accept(&scanner, "DBRep_DrawableShape") || scanner_accept(&scanner, "CASCADE Topology"))
        return &brep;
    if (scanner_accept(&scanner, "FoamFile"))
        return &foam;
    if (scanner_accept(&scanner, "$"))
        return &gmsh;
    if (scanner_accept(&scanner, "<"))
        return &vtu;
    if (scanner_accept(&scanner, "("))
        return &fluent;
    if (scanner_accept(&scanner, "*"))
        return &abaqus;
    if (has_extension(path, ".stl") || (scanner_accept(&scanner, "solid") && strstr(scanner.at, "endfacet")))
        return &stl;
    /* A script has no mark of its own, and nothing is run as one unless its name says so. */
    return has_extension(path, ".geo") || has_extension(path, ".geo_unrolled") ? &geo : NULL;
}
