#include "solvers/linear/packages.h"

#include <glib.h>

bool package_is_available(const char *name)
{
    static const char *const built_in[] = {
#ifdef PETSC_HAVE_SUITESPARSE
        MATSOLVERCHOLMOD,
#endif
#ifdef PETSC_HAVE_MUMPS
        MATSOLVERMUMPS,
#endif
#ifdef PETSC_HAVE_HYPRE
        PCHYPRE,
#endif
        NULL,
    };
    const char *hidden = g_getenv("FLEXURE_HIDE_SOLVERS");

    return g_strv_contains(built_in, name) && !(hidden && strstr(hidden, name));
}

PCType package_multigrid(void)
{
    return package_is_available(PCHYPRE) ? PCHYPRE : PCGAMG;
}
