#include "cli/solved.h"

#include "case/fingerprint.h"

#include <glib/gi18n-lib.h>

static bool is_usable(const Outcome *outcome, const Case *problem)
{
    g_autofree char *fingerprint = problem ? case_fingerprint(problem) : NULL;

    return problem && outcome_belongs_to(outcome, fingerprint) && json_child(outcome->summary, "totals");
}

/* The case as the run had it, if the user gives no overrides now. */
static Case *case_as_run(const RunBatch *batch, const Outcome *outcome)
{
    JsonArray *overrides = batch->overrides ? NULL : json_list(outcome->summary, "overrides");
    Job *job = job_new(NULL, NULL);

    for (int i = 0; i < json_length(overrides); i++)
        g_ptr_array_add(job->overrides, g_strdup(json_string_at(overrides, i)));

    Case *problem = batch_case(batch, job, NULL);
    job_free(job);
    return problem;
}

bool find_or_solve(RunBatch batch, const char *folder, Case **problem, Outcome **outcome, GError **error)
{
    g_autoptr(Outcome) found = outcome_load(folder);
    g_autoptr(Case) as_run = case_as_run(&batch, found);

    if (is_usable(found, as_run)) {
        *problem = g_steal_pointer(&as_run);
        *outcome = g_steal_pointer(&found);
        return true;
    }

    Job *job =
        job_new(g_strdup(_("The case")), g_build_filename(folder, found->summary ? "report" : NULL, NULL));
    batch.jobs = 1;
    batch.resume = true;
    *problem = batch_run(&batch, &job, 1, true, error) ? batch_case(&batch, job, error) : NULL;
    *outcome = g_steal_pointer(&job->outcome);
    job_free(job);
    return *problem != NULL;
}
