/* One step from 0 to 1, whose parts are increments of the load. */
#include "driver/analyses/analysis.h"

static bool is_asked(const Case *problem)
{
    return !case_section(problem, "time");
}

static int step_count(const Case *problem G_GNUC_UNUSED)
{
    return 1;
}

static double time_of(const Case *problem G_GNUC_UNUSED, int step)
{
    return step;
}

const AnalysisType static_analysis = {
    .name = "static", .is_asked = is_asked, .step_count = step_count, .time = time_of};
