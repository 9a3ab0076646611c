/* A two-equation model of turbulence: pure functions of one point. The first quantity is the kinetic energy
 * k, and the second sets its scale. Viscosities are kinematic. */
#pragma once

#include "physics/fluid/scalar_transport.h"

#define KARMAN 0.41
#define LOG_LAW_INTERCEPT 5.2
#define C_MU 0.09

typedef struct {
    double k, scale;
    double viscosity;
    double strain;   /* sqrt(2 S : S), 1/s */
    double distance; /* to the nearest wall */
    /* These are not yet known to eddy_viscosity(). */
    double eddy_viscosity;
    double production;
    double cross_gradient; /* grad k . grad scale */
} TurbulentPoint;

/* What the law of the wall says of the cell beside it. */
typedef struct {
    double viscosity; /* the shear stress is this times speed over distance */
    double strain, production, scale;
} WallCell;

typedef struct {
    const char *name;
    const char *scale_name;
    double least_y_plus; /* that its wall treatment is good for */
    bool steep_scale;    /* it falls as 1 / y^2 from a wall */
    double (*scale_of)(double k, double eddy_viscosity);
    double (*eddy_viscosity)(const TurbulentPoint *point);
    void (*transport)(const TurbulentPoint *point, TransportTerms *of_k, TransportTerms *of_scale);
    WallCell (*wall)(double viscosity, double distance, double speed, double k);
} TurbulenceModel;

extern const TurbulenceModel k_omega_sst_model, k_epsilon_model;
