#include "driver/schema.h"

#include "declarations.h"

/* Forms and the reference list the sections, and the groups within each, in this order. */
static gpointer gather(G_GNUC_UNUSED gpointer unused)
{
    Schema *schema = schema_new();
    case_declare_keys(schema);
    mesh_declare_keys(schema);
    solid_declare_keys(schema);
    heat_declare_keys(schema);
    pore_declare_keys(schema);
    fluid_declare_section(schema);
    coupling_declare_keys(schema);
    laws_declare_keys(schema);
    boundary_declare_section(schema);
    contact_declare_keys(schema);
    fv_declare_keys(schema);
    fluid_declare_keys(schema);
    modes_declare_keys(schema);
    results_declare_keys(schema);
    return schema;
}

const Schema *flexure_schema(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, gather, NULL);
}
