/* The state of a physics: what checkpoints hold. */
#pragma once

typedef enum {
    STORED_AT_NODES,
    STORED_AT_POINTS,
    STORED_ONCE, /* the same on every rank */
} StoredAt;

/* An array that carries history from one step to the next. */
typedef struct {
    const char *name;
    StoredAt at;
    int width;
    double *values;
} Stored;
