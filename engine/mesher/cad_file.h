/* Reads STEP, IGES and BREP files into Gmsh's model. */
#pragma once

void cad_file_load(const char *path, const char *format);

/* The volume or area of all the entities of a dimension. */
double cad_total_size(int dimension);
