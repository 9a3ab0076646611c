#include "model/adoption.h"

#include "base/error.h"

#include <glib/gi18n-lib.h>

static bool map_array(const Stored *to, const Stored *from, const Remap *remap, GError **error)
{
    g_assert(g_str_equal(to->name, from->name) && to->mapping == from->mapping);
    if (to->mapping == MAP_BY_FACES || to->mapping == MAP_RESET || to->width == 0)
        return true;
    g_assert(to->width == from->width);
    if (to->at == STORED_AT_NODES)
        return remap_nodes(remap, to->width, from->values, to->values, error);
    if (to->mapping == MAP_COPIED)
        memcpy(to->values, from->values, to->width * sizeof(double));
    else if (to->mapping == MAP_NEAREST)
        remap_nearest(remap, to->width, from->values, to->values);
    else if (to->mapping == MAP_CONSERVED)
        remap_conserved(remap, from->values, NULL, to->values, NULL);
    else
        remap_interpolated(remap, to->width, from->values, to->values);
    return true;
}

bool physics_adopt(Physics *self, Physics *old, const Remap *remap, double time, GError **error)
{
    g_assert(self->type == old->type && self->stored->len == old->stored->len);
    for (guint i = 0; i < self->stored->len; i++) {
        const Stored *stored = &g_array_index(self->stored, Stored, i);

        if (stored->mapping == MAP_BY_FACES && !self->type->adopt) {
            g_set_error(error, FLEXURE_ERROR, FLEXURE_ERROR_FAILED,
                        _("[%s] cannot yet be carried over to another mesh"), self->type->name);
            return false;
        }
        if (!map_array(stored, &g_array_index(old->stored, Stored, i), remap, error))
            return false;
    }
    if (!self->type->load(self, time, error))
        return false;
    if (self->type->adopt)
        return self->type->adopt(self, old, remap, time, error);
    self->type->resume(self);
    return true;
}
