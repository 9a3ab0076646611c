/* Newton's method, with hooks for those who know more of the problem than its residual. */
#pragma once

#include "solvers/nonlinear/line_search.h"

/* One iteration, as the hooks see and change it. */
typedef struct {
    int iteration;
    ResidualSize size; /* before the step */
    double reduction;  /* for the linear solve */
    double share;      /* of the correction that may be taken; hooks only lower it */
    bool may_rise;     /* the residual need not beat the earlier ones */
    bool not_last;     /* a root at its end does not count */
    bool hopeless;
} NewtonStep;

typedef enum {
    REVISION_PLAIN,
    REVISION_ADVANCED, /* progress that the residual does not show, which earns another iteration */
    REVISION_HOPELESS,
} Revision;

/* Each is optional, and collective. */
typedef struct {
    void *context;
    void (*before_solve)(void *context, NewtonStep *step);
    /* May also change the correction. */
    bool (*before_step)(void *context, NewtonStep *step, GError **error);
    /* Brings up to date what the residual held fixed during the step; it is then evaluated again. */
    Revision (*revise)(void *context);
} NewtonHooks;

enum {
    NEWTON_HOOKS_LIMIT = 4
};

typedef struct {
    int most_iterations;
    int most_rises; /* iterations in a row that do not beat the best residual */
    LineSearch
        line_search; /* after the first step, which starts from a guess whose residual may be inexact */
    int hook_count;
    NewtonHooks hooks[NEWTON_HOOKS_LIMIT]; /* called in this order */
} NewtonPolicy;

/* For a smooth problem. */
NewtonPolicy newton_policy(void);
void newton_policy_add(NewtonPolicy *self, NewtonHooks hooks);

typedef enum {
    NEWTON_CONVERGED,
    NEWTON_GAVE_UP,
    NEWTON_FAILED, /* a callback has set the error */
} NewtonOutcome;

/* Collective. From a u at which the problem has been evaluated, with this size, and linearised. It takes one
 * step at least. */
NewtonOutcome newton_solve(const NonlinearProblem *problem, const NewtonPolicy *policy, ResidualSize size,
                           GError **error);
