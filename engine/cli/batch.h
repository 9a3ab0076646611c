/* Variations of a case, each solved by "flexure run" in a process of its own, several at a time. */
#pragma once

#include "output/events.h"
#include "post/study/outcome.h"

typedef struct {
    const char *path; /* of the case */
    GStrv overrides;  /* for every run, or NULL */
    int ranks, jobs;  /* of one run; runs at a time */
    bool resume;      /* runs that are solved already stand */
    Events *events;
} RunBatch;

typedef struct {
    char *label, *folder;
    GPtrArray *overrides; /* its own, after those of the batch */
    GError *error;        /* why it is not solved */
    Outcome *outcome;     /* once it is */
} Job;

/* Takes both texts. */
Job *job_new(char *label, char *folder);
void job_free(Job *job);
void job_set(Job *job, const char *key, const char *value);
void job_set_number(Job *job, const char *key, double value);

/* The case as a job solves it. */
Case *batch_case(const RunBatch *batch, const Job *job, GError **error);

/* Sets the error if a signal ends it, or else if a job fails and all are needed. Outside of this, a signal
 * ends the process at once. */
bool batch_run(const RunBatch *batch, Job **jobs, int count, bool needs_all, GError **error);

/* From now on. Refuses a command that mpiexec has started. */
bool batch_prepare(const char *command, GError **error);
