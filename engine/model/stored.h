/* The state of a physics: what checkpoints hold. */
#pragma once

typedef enum {
    STORED_AT_NODES,
    STORED_AT_POINTS,
    STORED_ONCE, /* the same on every rank */
} StoredAt;

/* How an array goes to another mesh of the same body. */
typedef enum {
    MAP_INTERPOLATED, /* a smooth field, at nodes or at points */
    MAP_NEAREST,      /* from the nearest point of the same material: a law's history must stay admissible */
    MAP_CONSERVED,    /* one density at each point, whose integral is kept */
    MAP_COPIED,       /* numbers that are stored once, and do not depend on the mesh */
    MAP_BY_FACES,     /* it has values on faces, whose layout only its physics knows: see PhysicsType */
    MAP_RESET,        /* a cache: it stays as the new physics has made it */
} Mapping;

/* An array that carries history from one step to the next. */
typedef struct {
    const char *name;
    StoredAt at;
    Mapping mapping;
    int width;
    double *values;
} Stored;
