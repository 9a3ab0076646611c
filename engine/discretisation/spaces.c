#include "discretisation/spaces.h"

#include "discretisation/classic/classic.h"
#include "discretisation/finite_element/finite_element.h"
#include "discretisation/quadratic/quadratic.h"

static const SpaceType *const types[] = {&quadratic_space, &classic_space, &finite_element_space};

const SpaceType *space_type_named(const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(types); i++)
        if (g_str_equal(types[i]->name, name))
            return types[i];
    g_return_val_if_reached(NULL);
}
