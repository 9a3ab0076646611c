/* Reads words, numbers and binary data from a file in memory. The first fault sticks and ends the input,
 * so a reader may go on without checking each step: from then on it reads zeros. */
#pragma once

#include "base/tensor.h"

#include <glib.h>
#include <stdbool.h>

typedef struct {
    const char *start, *at, *end; /* *end is a NUL */
    bool comments;                /* skip those of C++ as space */
    bool binary;                  /* faults give the byte, not the line */
    bool swapped;                 /* binary numbers have the other byte order */
    char *fault;
} Scanner;

/* The contents of a regular file, unpacked if it is gzip and UTF-8 if it is UTF-16, within limit_file_size().
 */
GString *read_source_file(const char *path, GError **error);

/* Skips a byte-order mark. */
Scanner scanner_make(const GString *contents);
void scanner_clear(Scanner *scanner);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scanner, scanner_clear)

void scanner_fail(Scanner *scanner, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* True when there was no fault; otherwise sets it as an input error. */
bool scanner_pass(const Scanner *scanner, GError **error);

/* These skip space first. Peeking gives NUL at the end. */
char scanner_peek(Scanner *scanner);
bool scanner_done(Scanner *scanner);
bool scanner_accept(Scanner *scanner, const char *text);
void scanner_expect(Scanner *scanner, const char *text);
gint64 scanner_integer(Scanner *scanner);
gint64 scanner_hexadecimal(Scanner *scanner);
double scanner_real(Scanner *scanner);
/* Text in double quotes, or up to a space, bracket or semicolon. Valid UTF-8. */
char *scanner_word(Scanner *scanner);

/* The rest of the line, stripped. Valid UTF-8. */
char *scanner_line(Scanner *scanner);
void scanner_skip_line(Scanner *scanner);
void scanner_skip_past(Scanner *scanner, const char *text);

/* Signed integers of 1, 2, 4 or 8 bytes; reals of 4 or 8. */
gint64 scanner_binary_integer(Scanner *scanner, int size);
double scanner_binary_real(Scanner *scanner, int size);

/* A position of two or three reals: as text if size is 0, else binary. */
Vec3 scanner_position(Scanner *scanner, int dimension, int size);

/* A count from a header. It is a fault if the rest of the file cannot hold so many items of that size. */
int scanner_count(Scanner *scanner, gint64 count, int least_bytes);
/* The value if it is from low to high; else a fault that names it as WHAT, and low. */
int scanner_range(Scanner *scanner, gint64 value, int low, int high, const char *what);
