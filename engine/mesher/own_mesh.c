#include "mesher/own_mesh.h"

#include "mesh/import/mesher_protocol.h"
#include "mesher/library.h"
#include "mesher/report.h"

#include <glib/gi18n-lib.h>

static bool sizes_locally(const Request *request)
{
    return request->face_sizes || request->group_sizes || request->layers || request->size_map;
}

/* A size of the case replaces the script's splits, as it does its sizes. */
static bool is_wanted(const Request *request)
{
    return request->changes_model ||
           (request->changes_cells && request->own_sizes && request->size == 0.0 && !sizes_locally(request));
}

/* One bit off, so that a script that sets the same factor itself is told from one that keeps ours. */
static double size_factor(const Request *request)
{
    return request->refinement == 1.0 ? 1.0 : nextafter(1.0 / request->refinement, INFINITY);
}

void own_mesh_prepare(const Request *request)
{
    if (!is_wanted(request))
        return;
    option_set("Mesh.MeshSizeFactor", size_factor(request));
    if (request->size > 0.0) {
        option_set("Mesh.MeshSizeFromPoints", 0);
        option_set("Mesh.MeshSizeMin", request->size);
        option_set("Mesh.MeshSizeMax", request->size);
    }
}

static bool kept_sizes(const CadModel *model, const Request *request)
{
    return (request->refinement == 1.0 || option_get("Mesh.MeshSizeFactor") == size_factor(request)) &&
           (request->size == 0.0 ||
            (model->scale == 1.0 && option_get("Mesh.MeshSizeFactor") == size_factor(request) &&
             option_get("Mesh.MeshSizeMin") == request->size &&
             option_get("Mesh.MeshSizeMax") == request->size));
}

bool own_mesh_serves(const CadModel *model, const Request *request, bool complete)
{
    if (!is_wanted(request))
        return false;
    if (complete && kept_sizes(model, request) && !sizes_locally(request))
        return true;
    if (request->changes_model && complete)
        report_failure(
            _("the script meshes itself with its own sizes and then uses %s, which a new mesh would "
              "lose; set the sizes in the script, through [parameters], or refine with \"splits\""),
            request->changes_model);
    if (option_get("Mesh.MeshSizeFactor") == size_factor(request))
        option_set("Mesh.MeshSizeFactor", 1.0);
    report(MESHER_WARNING, _("%s has no effect, because the shape is meshed anew after the script has run"),
           request->changes_model ? request->changes_model : request->changes_cells);
    return false;
}
