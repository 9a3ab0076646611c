#include "mesher/mend.h"

#include "mesh/import/scanner.h"

#include <dlfcn.h>
#include <stdio.h>
#include <sys/mman.h>

static bool mending;

void mend_text_files(bool enabled)
{
    mending = enabled;
}

/* NULL if the file is not text or needs no mending. */
static FILE *open_mended(const char *path)
{
    g_autoptr(GString) contents = read_source_file(path, NULL);

    if (!contents || contents->len == 0 || strlen(contents->str) < contents->len)
        return NULL;

    const Scanner text = scanner_make(contents);
    if (text.at == text.start && text.end[-1] == '\n')
        return NULL;

    FILE *copy = fdopen(memfd_create("mended", 0), "w+");
    if (copy) {
        fprintf(copy, "%s\n", text.at);
        rewind(copy);
    }
    return copy;
}

/* Takes the place of the C library's fopen() for libgmsh, which must find includes by the true path. Some
 * builds of Gmsh call it by the name fopen64. */
FILE *open_for_gmsh(const char *path, const char *mode) __asm__("fopen");
FILE *open_large_for_gmsh(const char *path, const char *mode) __asm__("fopen64");

FILE *open_for_gmsh(const char *path, const char *mode)
{
    FILE *(*const open_plainly)(const char *, const char *) = dlsym(RTLD_NEXT, "fopen64");
    FILE *copy = NULL;

    if (mending && mode[0] == 'r') {
        mending = false; /* reading the file may lead here again */
        copy = open_mended(path);
        mending = true;
    }
    return copy ? copy : open_plainly(path, mode);
}

FILE *open_large_for_gmsh(const char *path, const char *mode)
{
    return open_for_gmsh(path, mode);
}
