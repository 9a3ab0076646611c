/* Steps of one length through time; the last may be shorter. */
#include "driver/analyses/analysis.h"

static bool is_asked(const Case *problem)
{
    return case_section(problem, "time") != NULL;
}

/* An end that misses a multiple of the step only by rounding adds no step. */
static int step_count(const Case *problem)
{
    const Section *time = case_section(problem, "time");

    return MAX((int)ceil(section_number(time, "end") / section_number(time, "step") - 1e-6), 1);
}

static double time_of(const Case *problem, int step)
{
    const Section *time = case_section(problem, "time");

    return step == step_count(problem) ? section_number(time, "end") : step * section_number(time, "step");
}

const AnalysisType transient_analysis = {
    .name = "transient", .is_asked = is_asked, .step_count = step_count, .time = time_of};
