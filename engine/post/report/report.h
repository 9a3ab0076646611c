/* The lab report: one HTML page that needs no other file and runs no script. */
#pragma once

#include "mesh/core/mesh.h"
#include "post/study/outcome.h"

/* How every report starts; only such a file is overwritten unasked. */
#define REPORT_OPENING "<!DOCTYPE html>\n<!-- A lab report of Flexure -->\n"

/* The outcome must be that of the case, and so must the mesh unless it is NULL. Studies of the same case in
 * the folder are included. */
char *report_make(const Case *problem, const Mesh *mesh, const Outcome *outcome, const char *studies,
                  GError **error);
