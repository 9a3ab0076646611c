#include "discretisation/sides.h"

Sides sides_find(const Domain *domain)
{
    const Adjacency *cell_faces = &domain->mesh->cell_faces;
    GArray *faces = g_array_sized_new(FALSE, FALSE, sizeof(int), 1);
    GArray *cells = g_array_sized_new(FALSE, FALSE, sizeof(int), 1);
    int *start = g_new0(int, cell_faces->count + 1);

    for (int cell = 0; cell < cell_faces->count; cell++) {
        for (int k = cell_faces->start[cell]; k < cell_faces->start[cell + 1]; k++) {
            if (domain->face_ends_zone[cell_faces->item[k]]) {
                g_array_append_val(faces, cell_faces->item[k]);
                g_array_append_val(cells, cell);
            }
        }
        start[cell + 1] = (int)faces->len;
    }
    return (Sides){start[domain->size.owned_cells],
                   {cell_faces->count, start, (int *)g_array_free(faces, FALSE)},
                   (int *)g_array_free(cells, FALSE)};
}

void sides_clear(Sides *self)
{
    adjacency_clear(&self->faces);
    g_clear_pointer(&self->cell, g_free);
}

int sides_at(const Sides *self, int cell, int face)
{
    for (int side = self->faces.start[cell]; side < self->faces.start[cell + 1]; side++)
        if (self->faces.item[side] == face)
            return side;
    return -1;
}
