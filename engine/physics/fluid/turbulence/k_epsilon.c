/* The standard k-epsilon model of Launder and Spalding (1974), with logarithmic wall functions. */
#include "physics/fluid/turbulence/turbulence_model.h"

static const double c1 = 1.44, c2 = 1.92, sigma_epsilon = 1.3;
static const double sublayer_edge = 11.06; /* y+ where the linear and the logarithmic law meet */

static double epsilon_of(double k, double eddy_viscosity)
{
    return C_MU * k * k / eddy_viscosity;
}

static double eddy_viscosity(const TurbulentPoint *point)
{
    return C_MU * point->k * point->k / point->scale;
}

static void transport(const TurbulentPoint *point, TransportTerms *of_k, TransportTerms *of_epsilon)
{
    const double rate = point->scale / point->k;

    *of_k = (TransportTerms){point->viscosity + point->eddy_viscosity, point->production, point->scale,
                             2.0 * rate};
    *of_epsilon = (TransportTerms){point->viscosity + point->eddy_viscosity / sigma_epsilon,
                                   c1 * rate * point->production, c2 * rate * point->scale, 2.0 * c2 * rate};
}

/* A cell inside the viscous sublayer is taken to lie at its edge: the scalable wall function of Grotjans and
 * Menter (1998). */
static WallCell wall(double viscosity, double distance, double speed, double k)
{
    const double friction = sqrt(sqrt(C_MU) * k);
    const double height = MAX(distance, sublayer_edge * viscosity / friction);
    const double u_plus = log(friction * height / viscosity) / KARMAN + LOG_LAW_INTERCEPT;
    const double stress = friction * speed / u_plus;
    const double strain = stress / (KARMAN * friction * height);

    return (WallCell){friction * distance / u_plus, strain, stress * strain,
                      friction * friction * friction / (KARMAN * height)};
}

const TurbulenceModel k_epsilon_model = {
    .name = "k-epsilon",
    .scale_name = "dissipation",
    .least_y_plus = sublayer_edge,
    .scale_of = epsilon_of,
    .eddy_viscosity = eddy_viscosity,
    .transport = transport,
    .wall = wall,
};
