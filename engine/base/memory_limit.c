#include "base/memory_limit.h"

#include <glib.h>
#include <math.h>
#include <sys/resource.h>
#include <unistd.h>

static double resource_cap(int resource)
{
    struct rlimit cap;

    return getrlimit(resource, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY ? (double)cap.rlim_cur : INFINITY;
}

/* A container's cap; the file says "max" where there is none. */
static double control_group_cap(void)
{
    g_autofree char *text = NULL;

    if (!g_file_get_contents("/sys/fs/cgroup/memory.max", &text, NULL, NULL) || !g_ascii_isdigit(text[0]))
        return INFINITY;
    return g_ascii_strtod(text, NULL);
}

double limit_memory(void)
{
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);

    return fmin(fmin(physical, control_group_cap()),
                fmin(resource_cap(RLIMIT_AS), resource_cap(RLIMIT_DATA)));
}
