/* The thresholds that decide how a flow is solved, and whether its result stands. All are pure functions. */
#pragma once

#include <stdbool.h>

typedef enum {
    ALGORITHM_COUPLED,
    ALGORITHM_SIMPLE,
    ALGORITHM_PISO,
    ALGORITHM_PIMPLE,
} Algorithm;

bool flow_prefers_direct_solver(int dimension, int cells);
/* Whether each rank keeps a whole factor of a 2-D matrix. */
bool flow_prefers_redundant_factor(int ranks, int cells);
/* The Courant limit is infinite if the case has none. */
Algorithm flow_default_algorithm(bool transient, bool direct, bool follows_solid, double max_courant);
/* The residual that a step must be iterated to, after a pass of PISO has left this one; zero if it stands. */
double flow_piso_target(double residual);

/* Of a steady flow; the bound is the speed that its conditions can give. */
bool flow_runs_away(double speed, double speed_bound);

/* The last outer iteration that made progress. It starts with an infinite residual. */
typedef struct {
    int iteration;
    double residual;
} LastProgress;

/* The iterations that may pass without progress. */
int flow_stall_limit(bool steady, Algorithm algorithm, bool turbulent);
/* Takes note of one more residual. */
bool flow_has_stalled(LastProgress *last, int iteration, double residual, int stall_limit);

/* Of a body with no open boundary: the sum of its sides' fluxes, and that of their sizes. */
bool flow_fluxes_balance(double net, double gross);
/* Whether a velocity of this speed and normal part goes through a face. */
bool flow_crosses_face(double normal_speed, double speed);

bool flow_is_probably_turbulent(double reynolds, bool in_passage);

/* From the greatest S d^2 / nu, where S is the strain rate and d the distance from the wall. */
bool flow_is_too_slow_for_instability(double shear_reynolds);
/* From the greatest speed, a typical acceleration over that speed, and the size of the domain. */
bool flow_is_nearly_parallel(double speed, double turning_rate, double length);

typedef enum {
    DISTURBANCE_UNDECIDED,
    DISTURBANCE_DECAYS,
    DISTURBANCE_GROWS,
} DisturbanceTrend;

/* The peaks of a disturbance in successive windows of time. It starts as zero. */
typedef struct {
    int windows, rises; /* the rises are those in a row, up to the last window */
    double last, lowest, highest;
} DisturbancePeaks;

/* Takes note of one more window. */
DisturbanceTrend flow_judge_disturbance(DisturbancePeaks *peaks, double peak);
