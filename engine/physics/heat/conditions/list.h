/* One line for each condition: CONDITION(name) is heat_name_condition, in name.c. The build finds the file
 * from here, and forms and the reference keep this order. */
CONDITION(temperature)
CONDITION(heat_flux)
CONDITION(convection)
