/* The keys of [fluid], its law, and its conditions in [boundary] and [time]. */
#include "physics/fluid/keys.h"
#include "physics/fluid/material.h"

#include <glib/gi18n-lib.h>

static const Key fluid_keys[] = {
    {.name = "turbulence",
     .label = N_("Turbulence"),
     .help = N_("The model of turbulence; k-omega-sst works with wall cells of any thickness."),
     .type = KEY_CHOICE,
     .fallback = "laminar",
     .choices = (const char *const[]){"laminar", "k-omega-sst", "k-epsilon", NULL}},
    {.name = "algorithm",
     .label = N_("Algorithm"),
     .help = N_("How velocity and pressure are brought to agree; by default the fastest that fits."),
     .type = KEY_CHOICE,
     .flags = KEY_RARE,
     .fallback = "automatic",
     .choices = (const char *const[]){"automatic", "coupled", "simple", "piso", "pimple", NULL}},
    {.name = "plane",
     .label = N_("2-D model"),
     .help = N_("What a 2-D mesh stands for; the axis of an axisymmetric flow is y."),
     .type = KEY_CHOICE,
     .fallback = "planar",
     .choices = (const char *const[]){"planar", "axisymmetric", NULL}},
    {.name = "gravity",
     .label = N_("Gravity"),
     .help = N_("The body force on each unit of mass."),
     .type = KEY_VECTOR,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_ACCELERATION},
    {.name = "initial-velocity",
     .label = N_("Initial velocity"),
     .help = N_("The velocity at time zero, or the first guess of a steady flow."),
     .type = KEY_VECTOR,
     .flags = KEY_RARE | KEY_VARIES_IN_SPACE,
     .dimension = DIMENSION_VELOCITY},
    {.name = "check-stability",
     .label = N_("Check stability"),
     .help = N_("Disturbs a steady laminar flow, and refuses it if the disturbance grows."),
     .type = KEY_BOOLEAN,
     .flags = KEY_RARE,
     .fallback = "true"},
    {.name = "max-iterations",
     .label = N_("Iteration limit"),
     .help = N_("The most outer iterations in one step."),
     .type = KEY_INTEGER,
     .flags = KEY_RARE,
     .fallback = "10000",
     .minimum = {BOUND_INCLUDED, 1}},
    {0},
};

static void check_fluid(const Case *problem_case, const Section *section, Problems *problems)
{

    const bool transient = case_section(problem_case, "time") != NULL;
    const char *algorithm = section_text(section, "algorithm");
    const bool solid = case_has_medium(problem_case, MEDIUM_SOLID);

    if (transient && g_str_equal(algorithm, "simple"))
        problems_error(problems, section, "algorithm",
                       _("simple is for steady flow; with [time], use pimple"));
    if (!transient && (g_str_equal(algorithm, "piso") || g_str_equal(algorithm, "pimple")))
        problems_error(problems, section, "algorithm",
                       _("%s needs a [time] section; for steady flow, use simple or coupled"), algorithm);
    for (int i = 0; i < case_count(problem_case, "material"); i++) {
        const Section *material = case_nth(problem_case, "material", i);

        if (material_is_fluid(material) && material != fluid_material(problem_case))
            problems_error(problems, material, NULL,
                           solid ? _("a flow has one fluid, so only one [material] can be newtonian")
                                 : _("a flow has one fluid, so the case can have only one [material]"));
    }
}

static const KeyGroup fluid_group = {
    .section = "fluid",
    .title = N_("Fluid"),
    .keys = fluid_keys,
    .check = check_fluid,
};

static const Key simple_keys[] = {
    {.name = "consistent",
     .label = N_("Consistent"),
     .help = N_("SIMPLEC, which needs less relaxation than SIMPLE."),
     .type = KEY_BOOLEAN,
     .fallback = "true"},
    {.name = "velocity-relaxation",
     .label = N_("Velocity relaxation"),
     .help = N_("The diagonal of momentum is divided by it; by default 0.95 if consistent, else 0.7."),
     .type = KEY_NUMBER,
     .minimum = {BOUND_EXCLUDED, 0.0},
     .maximum = {BOUND_EXCLUDED, 1.0}},
    {.name = "pressure-relaxation",
     .label = N_("Pressure relaxation"),
     .help = N_("The part of each correction that is taken; by default the velocity's if consistent, else 1 "
                "less that."),
     .type = KEY_NUMBER,
     .minimum = {BOUND_EXCLUDED, 0.0},
     .maximum = {BOUND_INCLUDED, 1.0}},
    {0},
};

static const KeyGroup simple_group = {
    .section = "fluid",
    .title = N_("SIMPLE"),
    .keys = simple_keys,
    .selector = "algorithm",
    .variant = "simple",
};

static const Key piso_keys[] = {
    {.name = "correctors",
     .label = N_("Correctors"),
     .help = N_("The corrections of the pressure in each step."),
     .type = KEY_INTEGER,
     .fallback = "2",
     .minimum = {BOUND_INCLUDED, 2},
     .maximum = {BOUND_INCLUDED, 20}},
    {0},
};

static const KeyGroup piso_group = {
    .section = "fluid",
    .title = N_("PISO"),
    .keys = piso_keys,
    .selector = "algorithm",
    .variant = "piso",
};

static const Key law_keys[] = {
    {.name = "law",
     .label = N_("Law"),
     .help = N_("How stress follows from the rate of strain."),
     .type = KEY_CHOICE,
     .fallback = "newtonian",
     .choices = (const char *const[]){"newtonian", NULL}},
    {0},
};

static const KeyGroup law_group = {
    .section = "material",
    .title = N_("Law"),
    .keys = law_keys,
    .physics = "fluid",
};

static const Key newtonian_keys[] = {
    {.name = "viscosity",
     .label = N_("Viscosity"),
     .help = N_("The dynamic viscosity of a fluid."),
     .type = KEY_NUMBER,
     .flags = KEY_REQUIRED,
     .dimension = DIMENSION_VISCOSITY,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {0},
};

static void check_law(G_GNUC_UNUSED const Case *problem_case, const Section *section, Problems *problems)
{
    const Value *density = section_value(section, "density");

    problems_require(problems, section, "density", _("a fluid needs it"));
    if (density && value_varies_in_space(density))
        problems_error(problems, section, "density", _("is the same everywhere in an incompressible fluid"));
}

static const KeyGroup newtonian_group = {
    .section = "material",
    .title = N_("Flow"),
    .keys = newtonian_keys,
    .physics = "fluid",
    .selector = "law",
    .variant = "newtonian",
    .check = check_law,
};

static const Key condition_keys[] = {
    {.name = "velocity",
     .label = N_("Velocity"),
     .help = N_("Holds the velocity: an inlet, or a wall that slides."),
     .type = KEY_VECTOR,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_VELOCITY},
    {.name = "flow-rate",
     .label = N_("Flow rate"),
     .help =
         N_("The volume that enters each second, evenly and along the normal; in 2-D for a metre of depth."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES_IN_TIME,
     .dimension = DIMENSION_FLOW_RATE},
    {.name = "pressure",
     .label = N_("Pressure"),
     .help = N_("The static pressure of an open boundary."),
     .type = KEY_NUMBER,
     .flags = KEY_VARIES,
     .dimension = DIMENSION_PRESSURE},
    {.name = "slip",
     .label = N_("Slip"),
     .help = N_("A wall without friction."),
     .type = KEY_BOOLEAN,
     .fallback = "false"},
    {.name = "mesh-displacement",
     .label = N_("Mesh displacement"),
     .help = N_("Moves the faces from x, y, z, and the mesh with them; a wall carries the fluid along."),
     .type = KEY_VECTOR,
     .flags = KEY_RARE | KEY_VARIES,
     .dimension = DIMENSION_LENGTH},
    {.name = "turbulence-intensity",
     .label = N_("Turbulence intensity"),
     .help = N_("Of the fluid that enters: the fluctuation over the speed. By default 0.05."),
     .type = KEY_NUMBER,
     .flags = KEY_RARE,
     .minimum = {BOUND_EXCLUDED, 0.0},
     .maximum = {BOUND_INCLUDED, 1.0}},
    {.name = "turbulence-length",
     .label = N_("Turbulence length"),
     .help = N_("The size of the eddies that enter; by default they give ten times the fluid's viscosity."),
     .type = KEY_NUMBER,
     .flags = KEY_RARE,
     .dimension = DIMENSION_LENGTH,
     .minimum = {BOUND_EXCLUDED, 0.0}},
    {0},
};

static const KeyGroup condition_group = {
    .section = "boundary",
    .title = N_("Flow"),
    .keys = condition_keys,
    .physics = "fluid",
    .warn_if_inactive = true,
};

static const Key time_keys[] = {
    {.name = "max-courant",
     .label = N_("Courant limit"),
     .help = N_("Each step is divided so that the flow's Courant number stays near or below it."),
     .type = KEY_NUMBER,
     .minimum = {BOUND_INCLUDED, 0.01}},
    {0},
};

static const KeyGroup time_group = {
    .section = "time",
    .title = N_("Flow"),
    .keys = time_keys,
    .physics = "fluid",
    .warn_if_inactive = true,
};

void fluid_declare_keys(Schema *schema)
{
    schema_add_group(schema, &fluid_group);
    schema_add_group(schema, &simple_group);
    schema_add_group(schema, &piso_group);
    schema_add_group(schema, &law_group);
    schema_add_group(schema, &newtonian_group);
    schema_add_group(schema, &condition_group);
    schema_add_group(schema, &time_group);
}
