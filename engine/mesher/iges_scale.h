/* The model space scale of an IGES file, which OpenCASCADE passes over. */
#pragma once

#include <glib.h>

/* Lengths in the file over those of the real part: parameter 13 of the global section. 1 if it is blank or 0.
 */
double iges_scale(const GString *contents);
