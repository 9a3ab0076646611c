/* One line for each condition: CONDITION(name) is fluid_name_condition, in name.c. The build finds the file
 * from here, and forms and the reference keep this order. */
CONDITION(velocity)
CONDITION(flow_rate)
CONDITION(pressure)
CONDITION(slip)
CONDITION(symmetry)
CONDITION(mesh_displacement)
CONDITION(turbulence_intensity)
CONDITION(turbulence_length)
