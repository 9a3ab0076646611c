/* The text of a lesson: a small part of Markdown, with subscripts and superscripts. */
#pragma once

#include "post/lesson/lesson.h"

/* Blocks, from lines that are NULL-ended. */
GArray *prose_parse(char **lines);
