/* How a law reads its constants. */
#pragma once

#include "case/case.h"

/* A [material] section at one place. The first fault is kept, and later readings give zero. */
typedef struct {
    const Section *section;
    Vec3 position;
    GError *error;
} Properties;

double property(Properties *properties, const char *key);
Vec3 property_vector(Properties *properties, const char *key);
void properties_refuse(Properties *properties, const char *key, const char *format, ...) G_GNUC_PRINTF(3, 4);
