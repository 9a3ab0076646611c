/* Whether the commas of a list might be decimal marks or thousands separators. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    COMMAS_CLEAR,
    COMMAS_DOUBTFUL,  /* "1,500,0": evenly spaced, though two items could be one number */
    COMMAS_AMBIGUOUS, /* "0, 1,5" or "0,5,000": a comma differs from the others, or leads to zeros */
} Commas;

/* The list ends with the text, or at a ")" that it did not open. What is in brackets or quotes is passed
 * over. */
Commas commas_judge(const char *list);

/* Refuses ambiguous commas with an input error. */
bool commas_check(const char *list, GError **error);
