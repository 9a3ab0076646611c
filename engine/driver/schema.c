#include "driver/schema.h"

#include "case/keys.h"
#include "driver/analyses/keys.h"
#include "mesh/keys.h"
#include "model/keys.h"
#include "output/keys.h"
#include "physics/kinds.h"

/* Forms and the reference list the sections, and the groups within each, in this order. */
static gpointer gather(G_GNUC_UNUSED gpointer unused)
{
    Schema *schema = schema_new();
    case_declare_keys(schema);
    mesh_declare_keys(schema);
    physics_declare_sections(schema);
    couplings_declare_keys(schema);
    material_declare_keys(schema);
    boundary_declare_section(schema);
    contact_declare_keys(schema);
    numerics_declare_keys(schema);
    analyses_declare_keys(schema);
    physics_declare_keys(schema);
    boundary_declare_keys(schema);
    output_declare_keys(schema);
    return schema;
}

const Schema *flexure_schema(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, gather, NULL);
}
