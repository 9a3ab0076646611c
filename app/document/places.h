/* The pages of the inspector. A place is a step of the outline, such as "geometry" or "material", or one
 * section under a step, such as "material steel". What no form shows has the place "text". */
#pragma once

#include "document/edits.h"

typedef struct {
    const char *place;
    const char *title;       /* translated */
    const SectionKind *kind; /* of the sections that are listed under it, or NULL */
    bool optional;           /* most cases have none of those sections */
} OutlineStep;

/* In working order, ended by one with no place. */
const OutlineStep *places_steps(void);

/* The step that a place is, or lies under; NULL for "text". */
const OutlineStep *place_step(const char *place);

/* The kind is NULL unless the place is one section. The name points into the place. */
Address place_address(const char *place);

/* Where a key, or with NULL a section, is edited. */
char *place_of(Address address, const char *key);
