#include "driver/analyses/analysis.h"

#define ANALYSIS(name) extern const AnalysisType name##_analysis;
#include "driver/analyses/list.h"
#undef ANALYSIS

const AnalysisType *const analysis_types[] = {
#define ANALYSIS(name) &name##_analysis,
#include "driver/analyses/list.h" // NOLINT(readability-duplicate-include)
    NULL,
};
