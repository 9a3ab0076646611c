#include "discretisation/finite_volume/stencil.h"

struct StencilFinder {
    const Domain *domain;
    const Space *space;
    int stamp; /* marks the points and cells of the present search */
    int *point_marks, *cell_marks;
    GArray *cells;   /* int */
    GArray *entries; /* StencilEntry */
};

StencilFinder *stencil_finder_new(const Space *space)
{
    StencilFinder *finder = g_new0(StencilFinder, 1);

    finder->domain = space->domain;
    finder->space = space;
    finder->point_marks = g_new0(int, space->domain->mesh->point_count + 1);
    finder->cell_marks = g_new0(int, space->domain->mesh->cell_count + 1);
    finder->cells = g_array_new(FALSE, FALSE, sizeof(int));
    finder->entries = g_array_new(FALSE, FALSE, sizeof(StencilEntry));
    return finder;
}

void stencil_finder_free(StencilFinder *finder)
{
    g_free(finder->point_marks);
    g_free(finder->cell_marks);
    g_array_unref(finder->cells);
    g_array_unref(finder->entries);
    g_free(finder);
}

static bool touches_marks(const StencilFinder *finder, const Adjacency *points, int row)
{
    for (int k = points->start[row]; k < points->start[row + 1]; k++)
        if (finder->point_marks[points->item[k]] == finder->stamp)
            return true;
    return false;
}

/* Replaces the cells with those that touch them. It walks through faces, so that it crosses neither a
 * gap nor another material. Returns how many of the first are the start and its face neighbours. */
static guint grow(StencilFinder *finder)
{
    const Mesh *mesh = finder->domain->mesh;
    GArray *cells = finder->cells;
    guint adjacent = 0;

    finder->stamp++;
    for (guint i = 0; i < cells->len; i++)
        for (int k = 0; k < adjacency_size(&mesh->cell_points, g_array_index(cells, int, i)); k++)
            finder->point_marks[adjacency_row(&mesh->cell_points, g_array_index(cells, int, i))[k]] =
                finder->stamp;

    g_array_set_size(cells, 1);
    finder->cell_marks[g_array_index(cells, int, 0)] = finder->stamp;
    for (guint i = 0; i < cells->len; i++) {
        const int cell = g_array_index(cells, int, i);

        for (int k = 0; k < adjacency_size(&mesh->cell_faces, cell); k++) {
            const int face = adjacency_row(&mesh->cell_faces, cell)[k];
            const int other = mesh_across(mesh, face, cell);

            if (other < 0 || finder->domain->face_ends_zone[face] ||
                finder->cell_marks[other] == finder->stamp)
                continue;
            finder->cell_marks[other] = finder->stamp;
            if (touches_marks(finder, &mesh->cell_points, other))
                g_array_append_val(cells, other);
        }
        if (i == 0)
            adjacent = cells->len;
    }
    return adjacent;
}

static void add_entry(StencilFinder *finder, int node, bool adjacent, Vec3 centre, const Tensor *metric)
{
    const Vec3 offset = tensor_apply(*metric, vec_sub(finder->space->nodes->position[node], centre));
    const StencilEntry entry = {node, adjacent, offset, vec_dot(offset, offset)};

    g_array_append_val(finder->entries, entry);
}

/* The squared distance of the entry at this place in their order, by Hoare's selection. Shuffles them. */
static double select_distance(StencilEntry *entries, int count, int place)
{
    for (int low = 0, high = count - 1; low < high;) {
        const double pivot = entries[place].distance_squared;
        int i = low;
        int j = high;

        while (i <= j) {
            while (entries[i].distance_squared < pivot)
                i++;
            while (entries[j].distance_squared > pivot)
                j--;
            if (i <= j) {
                const StencilEntry kept = entries[i];

                entries[i++] = entries[j];
                entries[j--] = kept;
            }
        }
        low = j < place ? i : low;
        high = place < i ? j : high;
    }
    return entries[place].distance_squared;
}

/* Nodes as far away as the last one stay too, so that a symmetric mesh has symmetric stencils. */
static int keep_nearest(StencilEntry *entries, int count, int wanted)
{
    const double reach = select_distance(entries, count, wanted - 1) * (1.0 + 1e-6);
    int kept = 0;

    for (int i = 0; i < count; i++)
        if (entries[i].adjacent || entries[i].distance_squared <= reach)
            entries[kept++] = entries[i];
    return kept;
}

const StencilEntry *stencil_find(StencilFinder *finder, int cell, Tensor metric, bool wide, int *count)
{
    const Mesh *mesh = finder->domain->mesh;
    const Space *space = finder->space;
    const Vec3 centre = finder->domain->geometry->cell_centre[cell];

    g_array_set_size(finder->cells, 0);
    g_array_append_val(finder->cells, cell);
    if (wide)
        grow(finder);

    const guint adjacent = grow(finder);
    g_array_set_size(finder->entries, 0);
    for (guint i = 0; i < finder->cells->len; i++) {
        const int other = g_array_index(finder->cells, int, i);

        if (i > 0)
            add_entry(finder, cell_node(space, other), i < adjacent, centre, &metric);
        for (int side = space->sides.faces.start[other]; side < space->sides.faces.start[other + 1]; side++)
            if (touches_marks(finder, &mesh->face_points, space_side_face(space, side)))
                add_entry(finder, side_node(space, side), i == 0, centre, &metric);
    }

    /* Hexahedra keep all that they touch: cut to the nearest, stretched ones were 12% too stiff. */
    const int wanted = (mesh->dimension == 3 ? 30 : 14) * (wide ? 3 : 2) / 2;
    StencilEntry *entries = (StencilEntry *)finder->entries->data;

    *count = (int)finder->entries->len;
    if (*count > wanted * 4 / 3)
        *count = keep_nearest(entries, *count, wanted);
    return entries;
}
