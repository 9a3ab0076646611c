/* One line for each condition: CONDITION(name) is solid_name_condition, in name.c. The build finds the file
 * from here, and forms and the reference keep this order. */
CONDITION(displacement)
CONDITION(displacement_x)
CONDITION(displacement_y)
CONDITION(displacement_z)
CONDITION(normal_displacement)
CONDITION(spring_stiffness)
CONDITION(symmetry)
CONDITION(traction)
CONDITION(force)
CONDITION(pressure)
