#include "mesh/import/abaqus_surfaces.h"

#include <glib/gi18n-lib.h>

typedef struct {
    const Elements *elements;
    const int *targets;
    Mesh *mesh;
    GPtrArray *resolved; /* the faces of each surface so far, rising */
    GPtrArray *warnings;
} Resolver;

static void surface_free(gpointer data)
{
    AbaqusSurface *surface = data;

    g_free(surface->name);
    g_array_unref(surface->faces);
    g_array_unref(surface->exposed);
    g_array_unref(surface->nodes);
    g_array_unref(surface->operands);
    g_free(surface);
}

GPtrArray *abaqus_surfaces_new(void)
{
    return g_ptr_array_new_with_free_func(surface_free);
}

AbaqusSurface *abaqus_surface_add(GPtrArray *surfaces, const char *name, bool is_node_set)
{
    AbaqusSurface *surface = g_new(AbaqusSurface, 1);

    *surface = (AbaqusSurface){g_strdup(name), is_node_set,    integers_new(),
                               integers_new(), integers_new(), integers_new()};
    g_ptr_array_add(surfaces, surface);
    return surface;
}

static void add_faces_of_nodes(const Mesh *mesh, const GArray *nodes, GArray *faces)
{
    g_autofree bool *inside = g_new0(bool, mesh->point_count + 1);

    for (guint i = 0; i < nodes->len; i++)
        inside[integers_of(nodes)[i]] = true;
    for (int face = 0; face < mesh->face_count; face++) {
        bool covered = mesh->neighbour[face] == MESH_OUTSIDE;

        for (int k = 0; covered && k < adjacency_size(&mesh->face_points, face); k++)
            covered = inside[adjacency_row(&mesh->face_points, face)[k]];
        if (covered)
            integers_add(faces, face);
    }
}

static void add_exposed_faces(const Resolver *self, const GArray *elements, GArray *faces)
{
    const Mesh *mesh = self->mesh;
    g_autofree bool *inside = g_new0(bool, mesh->cell_count + 1);

    for (guint i = 0; i < elements->len; i++) {
        const int element = integers_of(elements)[i];

        if (elements_dimension(self->elements, element) == mesh->dimension)
            inside[self->targets[element]] = true;
        else if (self->targets[element] >= 0)
            integers_add(faces, self->targets[element]);
    }
    for (int face = 0; face < mesh->face_count; face++)
        if (mesh->neighbour[face] == MESH_OUTSIDE && inside[mesh->owner[face]])
            integers_add(faces, face);
}

/* Where shells are the cells of a 2-D mesh, their upper or lower side is a region. */
static void add_marked_faces(const Resolver *self, const AbaqusSurface *surface, GArray *faces)
{
    MeshSet *region = NULL;
    int astray = 0;

    for (guint i = 0; i < surface->faces->len; i++) {
        const int element = integers_of(surface->faces)[i];

        if (elements_dimension(self->elements, element) == self->mesh->dimension) {
            region = region ? region : mesh_set_ensure(self->mesh->regions, surface->name);
            integers_add(region->members, self->targets[element]);
        } else if (self->targets[element] >= 0) {
            integers_add(faces, self->targets[element]);
        } else {
            astray++;
        }
    }
    if (astray > 0)
        g_ptr_array_add(self->warnings,
                        g_strdup_printf(_("%d of the elements of \"%s\" are not faces of any cell and are "
                                          "left out"),
                                        astray, surface->name));
}

static void keep_faces(GArray *faces, const GArray *others, bool shared)
{
    guint kept = 0, k = 0;

    for (guint i = 0; i < faces->len; i++) {
        const int face = integers_of(faces)[i];

        while (k < others->len && integers_of(others)[k] < face)
            k++;
        if ((k < others->len && integers_of(others)[k] == face) == shared)
            integers_of(faces)[kept++] = face;
    }
    g_array_set_size(faces, kept);
}

static GArray *faces_of(const Resolver *self, const AbaqusSurface *surface)
{
    GArray *faces = integers_new();

    for (guint i = 0; i < surface->operands->len; i++) {
        const GArray *others = g_ptr_array_index(self->resolved, integers_of(surface->operands)[i]);

        if (i == 0 || surface->combination == COMBINE_UNION)
            integers_sort_unique(g_array_append_vals(faces, others->data, others->len));
        else
            keep_faces(faces, others, surface->combination == COMBINE_INTERSECTION);
    }
    add_marked_faces(self, surface, faces);
    if (surface->exposed->len > 0)
        add_exposed_faces(self, surface->exposed, faces);
    if (surface->nodes->len > 0)
        add_faces_of_nodes(self->mesh, surface->nodes, faces);
    integers_sort_unique(faces);
    return faces;
}

/* Surfaces, element sets and node sets may share a name in Abaqus, and then in that order of precedence. */
static void add_patch(Mesh *mesh, const AbaqusSurface *surface, const GArray *faces)
{
    MeshSet *rival = mesh_set_find(mesh->patches, surface->name);
    g_autoptr(GString) spare = g_string_new(surface->name);

    if (rival) {
        integers_sort_unique(rival->members);
        if (rival->members->len == faces->len &&
            memcmp(rival->members->data, faces->data, faces->len * sizeof(int)) == 0)
            return;
        while (mesh_set_find(mesh->patches, spare->str))
            g_string_append(spare, surface->is_node_set ? "-nset" : "-elset");
        if (!surface->is_node_set) {
            g_free(rival->name);
            rival->name = g_strdup(spare->str);
        }
    }
    g_array_append_vals(
        mesh_set_add(mesh->patches, surface->is_node_set ? spare->str : surface->name)->members, faces->data,
        faces->len);
}

void abaqus_surfaces_name(const GPtrArray *surfaces, const Elements *elements, const int *targets, Mesh *mesh,
                          GPtrArray *warnings)
{
    g_autoptr(GPtrArray) resolved = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    const Resolver resolver = {elements, targets, mesh, resolved, warnings};

    for (guint i = 0; i < surfaces->len; i++)
        g_ptr_array_add(resolved, faces_of(&resolver, g_ptr_array_index(surfaces, i)));
    for (int node_sets = 0; node_sets < 2; node_sets++) {
        for (guint i = 0; i < surfaces->len; i++) {
            const AbaqusSurface *surface = g_ptr_array_index(surfaces, i);
            const GArray *faces = g_ptr_array_index(resolved, i);

            if (surface->is_node_set == node_sets && faces->len > 0)
                add_patch(mesh, surface, faces);
        }
    }
}
