#include "mesher/model.h"

#include "mesh/import/mesher_protocol.h"
#include "mesh/import/scanner.h"
#include "mesher/library.h"
#include "mesher/mend.h"
#include "mesher/report.h"

#include <glib/gi18n-lib.h>

/* Shares of the model's diagonal, and of its volume. */
#define SEWING_TOLERANCE 1e-5
#define OVERLAP_TOLERANCE 1e-4

static void complain_of_exit(void)
{
    report_failure(_("the script ends Gmsh before the mesh can be taken; remove its Exit command"));
}

static void load_script(const char *path)
{
    atexit(complain_of_exit);
    mend_text_files(true);
    gmshOpen(path, NULL);
    mend_text_files(false);
    library_check(_("the script has an error"));
    /* The script may have changed these. */
    option_set("General.AbortOnError", 0);
    option_set("General.Verbosity", 5);
}

static double total_volume(int dimension)
{
    g_autofree int *pairs = NULL;
    size_t length = 0;
    double total = 0.0;

    gmshModelOccGetEntities(&pairs, &length, dimension, NULL);
    for (size_t i = 0; i < length; i += 2) {
        double volume = 0.0;

        gmshModelOccGetMass(pairs[i], pairs[i + 1], &volume, NULL);
        total += fabs(volume);
    }
    return total;
}

/* Makes touching parts share their faces, so that their meshes join. */
static void bond_parts(int dimension)
{
    g_autofree int *parts = NULL;
    g_autofree int *pieces = NULL;
    int **origins = NULL;
    g_autofree size_t *origin_lengths = NULL;
    size_t length = 0, pieces_length = 0, origin_count = 0;

    gmshModelOccGetEntities(&parts, &length, dimension, NULL);
    if (length <= 2)
        return;

    const double before = total_volume(dimension);
    gmshModelOccFragment(parts, length, NULL, 0, &pieces, &pieces_length, &origins, &origin_lengths,
                         &origin_count, -1, 1, 1, NULL);
    for (size_t i = 0; i < origin_count; i++)
        gmshFree(origins[i]);
    gmshFree(origins);
    library_check(_("the parts of the assembly cannot be joined"));
    if (total_volume(dimension) < (1.0 - OVERLAP_TOLERANCE) * before)
        report(MESHER_WARNING, _("parts of the assembly overlap; each overlap is a region of its own"));
    gmshModelOccSynchronize(NULL);
}

static bool is_flat(void)
{
    const Vec3 extent = box_extent(model_box());

    return fmin(extent.x, fmin(extent.y, extent.z)) <= SEWING_TOLERANCE * vec_norm(extent);
}

/* IGES files often hold the faces of a solid but not the solid. */
static void sew_faces(void)
{
    g_autofree int *healed = NULL;
    size_t length = 0;

    gmshModelOccHealShapes(&healed, &length, NULL, 0, SEWING_TOLERANCE * vec_norm(box_extent(model_box())), 0,
                           0, 0, 1, 1, NULL);
    gmshModelOccSynchronize(NULL);
    g_free(library_take_error());
    if (gmshModelGetDimension(NULL) < 3)
        report_failure(_("there is no solid, and the surfaces do not close; export the part as a solid"));
}

/* Unlike gmshOpen(), the importer runs no script, whatever the file holds or has beside it. */
static void load_cad(const char *path, const char *format)
{
    g_autofree int *shapes = NULL;
    size_t length = 0;

    gmshModelOccImportShapes(path, &shapes, &length, 1, format, NULL);
    gmshModelOccSynchronize(NULL);
    library_check(_("the CAD file is damaged or cut short"));
    if (gmshModelGetDimension(NULL) == 2 && !is_flat())
        sew_faces();
    if (gmshModelGetDimension(NULL) >= 2)
        bond_parts(gmshModelGetDimension(NULL));
}

/* As in Gmsh, physical groups of cells leave out the cells that are in none. */
static GArray *wanted_bodies(int dimension)
{
    g_autoptr(GArray) groups = physical_groups(dimension);

    if (groups->len == 0)
        return entities_of_dimension(dimension);

    GArray *bodies = integers_new();
    for (guint i = 0; i < groups->len; i++) {
        g_autoptr(GArray) tags = group_entities(dimension, integers_of(groups)[i]);

        g_array_append_vals(bodies, tags->data, tags->len);
    }
    integers_sort_unique(bodies);
    return bodies;
}

static CadModel load_stl(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) contents = read_source_file(path, &error);
    Stl *stl = contents ? stl_read(contents, &error) : NULL;
    GArray *bodies = integers_new();

    if (!stl)
        report_failure("%s", error->message);
    for (int shell = 0; shell < stl->shell_count; shell++)
        if (stl->outer_shell[shell] == shell)
            integers_add(bodies, shell + 1);
    return (CadModel){
        3, bodies, 1.0, stl->volume, box_of_points(stl->points, stl->point_count), skin_new(stl)};
}

CadModel model_load(const Request *request)
{
    const bool is_script = g_str_equal(request->format, "geo");

    if (g_str_equal(request->format, "stl"))
        return load_stl(request->path);
    if (is_script)
        load_script(request->path);
    else
        load_cad(request->path, request->format);

    const int dimension = gmshModelGetDimension(NULL);
    const double scale = option_get("Mesh.ScalingFactor");
    if (dimension < 2)
        report_failure(_("there is no surface or volume to mesh"));
    if (!(scale > 0.0))
        report_failure(_("Mesh.ScalingFactor must be positive"));
    return (CadModel){dimension, wanted_bodies(dimension), scale, is_script ? 0.0 : total_volume(3),
                      model_box()};
}
