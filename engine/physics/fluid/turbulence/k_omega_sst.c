/* The shear stress transport model of Menter, Kuntz and Langtry (2003), with the law of the wall of Reichardt
 * (1951). */
#include "physics/fluid/turbulence/turbulence_model.h"

typedef struct {
    double sigma_k, sigma_omega, beta, gamma;
} Constants;

static const Constants inner = {0.85, 0.5, 0.075, 5.0 / 9.0};
static const Constants outer = {1.0, 0.856, 0.0828, 0.44};
static const double a1 = 0.31;

static double omega_of(double k, double eddy_viscosity)
{
    return k / eddy_viscosity;
}

/* The size of the eddies, and of the viscous layer, over the distance from the wall. */
static double blending_argument(const TurbulentPoint *point, double eddy_factor)
{
    return MAX(eddy_factor * sqrt(point->k) / C_MU, 500.0 * point->viscosity / point->distance) /
           (point->scale * point->distance);
}

static double eddy_viscosity(const TurbulentPoint *point)
{
    const double argument = blending_argument(point, 2.0);

    return a1 * point->k / MAX(a1 * point->scale, point->strain * tanh(argument * argument));
}

static void transport(const TurbulentPoint *point, TransportTerms *of_k, TransportTerms *of_omega)
{
    const double k = point->k;
    const double omega = point->scale;
    const double cross = 2.0 * outer.sigma_omega * point->cross_gradient / omega;
    const double bound =
        cross > 0.0 ? 4.0 * outer.sigma_omega * k / (cross * point->distance * point->distance) : INFINITY;
    const double argument = MIN(blending_argument(point, 1.0), bound);
    const double f1 = tanh(argument * argument * argument * argument);
    const Constants c = {outer.sigma_k + f1 * (inner.sigma_k - outer.sigma_k),
                         outer.sigma_omega + f1 * (inner.sigma_omega - outer.sigma_omega),
                         outer.beta + f1 * (inner.beta - outer.beta),
                         outer.gamma + f1 * (inner.gamma - outer.gamma)};
    const double production = MIN(point->production, 10.0 * C_MU * k * omega);
    const double blended = (1.0 - f1) * cross;

    *of_k = (TransportTerms){point->viscosity + c.sigma_k * point->eddy_viscosity, production,
                             C_MU * k * omega, C_MU * omega};
    *of_omega = (TransportTerms){point->viscosity + c.sigma_omega * point->eddy_viscosity,
                                 c.gamma * production / point->eddy_viscosity + MAX(blended, 0.0),
                                 c.beta * omega * omega + MAX(-blended, 0.0),
                                 2.0 * c.beta * omega + fabs(blended) / omega};
}

/* u+ as a function of y+, and its slope. It joins u+ = y+ to the logarithmic law. */
static double reichardt(double y_plus, double *slope)
{
    const double height = LOG_LAW_INTERCEPT - log(KARMAN) / KARMAN;
    const double slow = exp(-y_plus / 11.0);
    const double fast = exp(-y_plus / 3.0);

    *slope = 1.0 / (1.0 + KARMAN * y_plus) + height / 11.0 * (slow - (1.0 - y_plus / 3.0) * fast);
    return log1p(KARMAN * y_plus) / KARMAN - height * (expm1(-y_plus / 11.0) + y_plus / 11.0 * fast);
}

/* Solves u+ y+ = U y / nu by Newton's method. Omega is the sum of its viscous and logarithmic values. */
static WallCell wall(double viscosity, double distance, double speed, double k)
{
    const double reynolds = MAX(speed * distance / viscosity, 1e-12);
    double y_plus = MAX(sqrt(reynolds), reynolds / 20.0);
    double u_plus = y_plus;
    double slope = 1.0;

    for (int i = 0; i < 50; i++) {
        u_plus = reichardt(y_plus, &slope);
        if (fabs(u_plus * y_plus - reynolds) <= 1e-12 * reynolds)
            break;
        y_plus -= (u_plus * y_plus - reynolds) / (u_plus + y_plus * slope);
    }

    const double stress = viscosity * y_plus / u_plus * speed / distance;
    const double strain = MIN(slope, 1.0) * stress / viscosity;
    return (WallCell){viscosity * y_plus / u_plus, strain, MAX(stress - viscosity * strain, 0.0) * strain,
                      6.0 * viscosity / (inner.beta * distance * distance) +
                          sqrt(k / sqrt(C_MU)) / (KARMAN * distance)};
}

const TurbulenceModel k_omega_sst_model = {
    .name = "k-omega-sst",
    .scale_name = "specific-dissipation",
    .steep_scale = true,
    .scale_of = omega_of,
    .eddy_viscosity = eddy_viscosity,
    .transport = transport,
    .wall = wall,
};
