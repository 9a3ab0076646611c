/* One line for each law: LAW(name_law) is defined in name.c, and the build finds the file from here. */
LAW(newtonian_law)
