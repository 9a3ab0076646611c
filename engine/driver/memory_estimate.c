#include "driver/memory_estimate.h"

#include "base/memory_limit.h"
#include "base/parallel.h"
#include "base/text.h"
#include "physics/solid/laws/law.h"

#include <glib/gi18n-lib.h>

/* Bytes, fitted to the peaks of large runs on hexahedra and tetrahedra; a plane mesh takes about half. A
 * direct solver is not counted, since it is used only where it fits. */
typedef struct {
    double cell, face;
    double tangent; /* more for each cell, with any law but Hooke's */
} Footprint;

static const Footprint quadratic = {3000.0, 1900.0, 5000.0};
static const Footprint classic = {1000.0, 550.0, 1300.0};
static const Footprint flow = {3500.0, 2400.0};

static bool stores_tangents(const Case *problem)
{
    for (int i = 0; case_section(problem, "solid") && i < case_count(problem, "material"); i++) {
        const Law *law = law_of_material(case_nth(problem, "material", i));

        if (law && !g_str_equal(law->keys.variant, "linear-elastic"))
            return true;
    }
    return false;
}

static const Footprint *footprint_of(const Case *problem)
{
    if (case_section(problem, "fluid"))
        return &flow;
    return model_space_type(problem)->symmetric ? &quadratic : &classic;
}

static double bytes_needed(const Case *problem, const Footprint *footprint, const Mesh *mesh)
{
    const double cell = footprint->cell + (stores_tangents(problem) ? footprint->tangent : 0.0);

    return (mesh->dimension == 2 ? 0.5 : 1.0) *
           (cell * mesh->cell_count + footprint->face * mesh->face_count);
}

static char *remedies(const Case *problem, const Mesh *mesh, double needed, double available)
{
    const double with_classic = bytes_needed(problem, &classic, mesh);
    const double coarser = ceil(10.0 * pow(needed / (0.7 * available), 1.0 / mesh->dimension)) / 10.0;

    if (footprint_of(problem) == &quadratic && with_classic < available)
        return g_strdup_printf(
            _("use cells %.1f times as large, or discretisation = classic in [numerics], which "
              "needs %.1f GB and is less accurate"),
            coarser, 1e-9 * with_classic);
    return g_strdup_printf(_("use cells %.1f times as large, or more machines"), coarser);
}

bool memory_check(const Case *problem, const Mesh *whole, Listener listener, GError **error)
{
    const double available = parallel_size() * parallel_memory_of_rank(limit_memory());
    const double needed = whole ? bytes_needed(problem, footprint_of(problem), whole) : 0.0;
    bool fits = true;

    if (whole && needed > 0.7 * available) {
        g_autofree char *remedy = remedies(problem, whole, needed, available);
        g_autofree char *message = g_strdup_printf(
            _("%s: [mesh]: solving on %d cells needs about %.1f GB of memory, and there are %.1f GB; %s"),
            case_path(problem), whole->cell_count, 1e-9 * needed, 1e-9 * available, remedy);

        if (needed > available)
            fits = text_refuse(error, "%s", message);
        else
            listener.warning(listener.context, message);
    }
    return parallel_agree(fits, error);
}
