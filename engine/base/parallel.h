/* The ranks of a run. Every function is collective, except those that say otherwise and the rank and size. */
#pragma once

#include "base/error.h"

#include <petscmat.h>
#include <stdbool.h>

/* A fault inside PETSc is not the user's, and cannot be mended: it ends all ranks with one line. */
#define PETSC(call) petsc_require((call), #call)
void petsc_require(PetscErrorCode code, const char *call);

/* MatShellSetOperation() for MATOP_MULT, in every release of PETSc. */
void petsc_set_product(Mat shell, PetscErrorCode (*multiply)(Mat, Vec, Vec));

int parallel_rank(void);
int parallel_size(void);

/* Not collective. Whether mpiexec, or a cluster's launcher, has started this process. */
bool parallel_is_launched(void);

/* Not collective. While there is nothing to keep, a signal ends the process at once, with these last words
 * from rank 0. With NULL it is left to parallel_interrupted(). */
void parallel_exit_on_signal(const char *last_words);

/* Not collective. The function, or NULL, is called from a signal handler when the process may be about to die
 * with no chance to finish: with FLEXURE_ERROR_INTERRUPTED at SIGTERM, and FLEXURE_ERROR_FAILED at a fault.
 */
void parallel_before_death(void (*last_act)(int status));

/* Not collective. Has the handler catch each signal that asks a run to stop, except a SIGHUP that nohup
 * ignores. */
void parallel_catch_stop_signals(void (*handler)(int number));

/* Options are PETSc's, NULL-ended, or NULL. */
void parallel_start(const char *const *options);
void parallel_stop(void);

/* True if ok on all ranks. Otherwise every rank gets the error of the first that failed. */
bool parallel_agree(bool ok, GError **error);

/* Whether a signal to stop has reached any rank; if so, sets the error. */
bool parallel_interrupted(GError **error);

/* A barrier that sleeps, for a long wait. */
void parallel_wait(void);

bool parallel_any(bool condition);
double parallel_sum(double value);
double parallel_max(double value);
void parallel_sum_each(double *values, int count);
void parallel_min_each(double *values, int count);
/* The least that any rank gets when those of each machine share its memory. */
double parallel_memory_of_rank(double of_machine);
/* The sum over the lower ranks. */
int parallel_offset(int count);

/* Of two vectors, of which this rank holds so many entries. */
static inline double parallel_dot(const double *a, const double *b, int size)
{
    double sum = 0.0;

    for (int i = 0; i < size; i++)
        sum += a[i] * b[i];
    return parallel_sum(sum);
}
