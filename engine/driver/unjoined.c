#include "driver/unjoined.h"

#include "base/position_text.h"
#include "mesh/import/numbering.h"
#include "mesh/search/touching.h"
#include "model/cuts.h"

#include <glib/gi18n-lib.h>

/* Of a face's size. Facets of one curved surface come this near somewhere; a wider gap was drawn on purpose.
 */
#define TOUCHING_GAP 0.01

enum {
    MOST_WARNINGS = 10
};

/* A part is what one body has of one region. */
typedef struct {
    const Mesh *mesh;
    const int *cell_part;
    const int *against; /* for each face, the one that it touches, or -1 */
    Numbering *settled; /* the pairs of parts that are joined, or have been reported */
} Parts;

static int number_parts(const Mesh *mesh, const int *cell_region, int *cell_part)
{
    g_autoptr(Numbering) parts = numbering_new();
    int count = 0;

    mesh_find_bodies(mesh, cell_part);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const gint64 key = (gint64)cell_part[cell] * mesh->regions->len + cell_region[cell];

        count += numbering_add(parts, key, count);
        cell_part[cell] = numbering_find(parts, key);
    }
    return count;
}

/* False if the parts of the two cells were settled already. */
static bool settle(const Parts *self, int cell, int other)
{
    const gint64 first = self->cell_part[cell], second = self->cell_part[other];

    return numbering_add(self->settled, MIN(first, second) * self->mesh->cell_count + MAX(first, second), 0);
}

static void settle_contact(const Parts *self, const Case *problem, int index)
{
    const Mesh *mesh = self->mesh;
    const char *kind = NULL;
    const Section *section = contact_section(problem, index, &kind);
    g_autofree bool *named = g_new0(bool, mesh->face_count + 1);

    for (int side = 0; side < 2 && !contact_is_rigid(section); side++) {
        g_autofree char *name = cuts_side_name(kind, section, side);
        const MeshSet *patch = mesh_set_find(mesh->patches, name);

        for (guint k = 0; k < patch->members->len; k++)
            named[mesh_set_member(patch, k)] = true;
    }
    for (int face = 0; face < mesh->face_count; face++)
        if (self->against[face] >= 0 && named[face] && named[self->against[face]])
            settle(self, mesh->owner[face], mesh->owner[self->against[face]]);
}

/* Such as a baffle in a flow. */
static void settle_declared_patches(const Parts *self)
{
    for (guint i = 0; i < self->mesh->patches->len; i++) {
        const MeshSet *patch = g_ptr_array_index(self->mesh->patches, i);

        for (guint k = 0; patch->type.role != PATCH_PLAIN && k < patch->members->len; k++) {
            const int face = mesh_set_member(patch, k);

            if (self->against[face] >= 0)
                settle(self, self->mesh->owner[face], self->mesh->owner[self->against[face]]);
        }
    }
}

static void warn(const Section *section, const MeshSet *first, const MeshSet *second, Vec3 position,
                 Medium medium, Problems *problems)
{
    const PositionText place = position_text(position);

    if (medium == MEDIUM_FLUID)
        problems_warning(
            problems, section, "source",
            _("the fluids of \"%s\" and \"%s\" touch at %s m but share no faces, so a wall parts "
              "them; mesh them together to let the flow through"),
            first->name, second->name, place.text);
    else if (first == second)
        problems_warning(
            problems, section, "source",
            _("two bodies of the region \"%s\" touch at %s m but share no faces, so no force or heat "
              "passes between them; to join them, add a [contact NAME] with the \"patches\" of both "
              "sides and \"bonded = true\""),
            first->name, place.text);
    else
        problems_warning(
            problems, section, "source",
            _("\"%s\" and \"%s\" touch at %s m but share no faces, so no force or heat passes between "
              "them; to join them, add a [contact NAME] with \"regions = %s; %s\" and \"bonded = true\""),
            first->name, second->name, place.text, first->name, second->name);
}

void unjoined_check(const Case *problem, const Mesh *mesh, Medium medium, Problems *problems)
{
    g_autofree int *cell_region = mesh_cell_regions(mesh);
    g_autofree int *cell_part = g_new0(int, mesh->cell_count + 1);

    if (number_parts(mesh, cell_region, cell_part) < 2)
        return;

    g_autoptr(Geometry) geometry = geometry_new(mesh);
    g_autofree int *against = touching_faces_of_parts(mesh, geometry, cell_part, TOUCHING_GAP);
    g_autoptr(Numbering) settled = numbering_new();
    const Parts parts = {mesh, cell_part, against, settled};

    for (int face = 0; face < mesh->face_count; face++)
        if (mesh->neighbour[face] >= 0 && cell_part[mesh->owner[face]] != cell_part[mesh->neighbour[face]])
            settle(&parts, mesh->owner[face], mesh->neighbour[face]);
    for (int i = 0; medium == MEDIUM_SOLID && i < contact_section_count(problem); i++)
        settle_contact(&parts, problem, i);
    if (medium == MEDIUM_FLUID)
        settle_declared_patches(&parts);
    for (int face = 0, count = 0; face < mesh->face_count && count < MOST_WARNINGS; face++) {
        if (against[face] < 0 || !settle(&parts, mesh->owner[face], mesh->owner[against[face]]))
            continue;
        warn(case_section(problem, "mesh"), mesh->regions->pdata[cell_region[mesh->owner[face]]],
             mesh->regions->pdata[cell_region[mesh->owner[against[face]]]], geometry->face_centre[face],
             medium, problems);
        count++;
    }
}
