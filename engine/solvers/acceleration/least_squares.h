/* The core of the quasi-Newton methods. It keeps pairs (cause w, effect v) of a nearly linear map as the
 * columns of W and V, and finds the c that makes |r - V c| least. The pairs stand in order of trust: one
 * whose effect those before it nearly span is dropped. */
#pragma once

typedef struct {
    int cause_size, effect_size; /* doubles on this rank */
    int capacity;                /* pairs; beyond it the last is dropped */
    double filter;               /* a pair stays if more than this share of its effect's length is new */
    /* Sums over the ranks, which makes the functions collective; NULL for vectors that each rank has whole.
     */
    void (*sum_each)(double *values, int count);
    /* Both or neither: where the pairs are to lie in their order, each effect before its cause, and their
     * ages. */
    double *columns, *ages;
} LeastSquaresSettings;

typedef struct {
    double *cause, *effect;
} SecantPair;

typedef struct LeastSquares LeastSquares;

LeastSquares *least_squares_new(LeastSquaresSettings settings);
void least_squares_free(LeastSquares *self);

int least_squares_count(const LeastSquares *self);
/* Forgets what it has, and takes the first count pairs of the settings' columns. */
void least_squares_reset(LeastSquares *self, int count);
/* Every pair gets one older, and those at the end that are then older than oldest are dropped. */
void least_squares_age(LeastSquares *self, int oldest);

/* Makes room for a new first pair, which the caller fills in. */
SecantPair least_squares_prepend(LeastSquares *self);
/* Adds, as the last pair, the part of this one that the others do not span. Columns that all come this way
 * are orthogonal, so any number of them stays well conditioned. There must be room. */
void least_squares_append(LeastSquares *self, const double *cause, const double *effect);

/* cause -= W c, with the c that is best for r = effect. Unless NULL, remainder -= V c; it may be effect. */
void least_squares_cancel(LeastSquares *self, const double *effect, double *cause, double *remainder);
