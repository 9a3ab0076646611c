#include "mesh/core/limits.h"

#include "base/memory_limit.h"

#include <math.h>

int limit_cells(void)
{
    return (int)fmin(LIMIT_CELLS, limit_memory() / LIMIT_BYTES_PER_CELL);
}

gsize limit_file_size(void)
{
    return (gsize)fmin(G_MAXUINT32 - 1.0, limit_memory() / 8.0);
}
