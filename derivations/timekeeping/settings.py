"""Each kind of time is the hour angle of something: the equinox, the mean Sun, the true Sun."""

from sympy import atan, cos, pi, sin

from .. import Setting, reals
from ..kepler import settings as orbit

Y, S, T, L, theta, theta_0, Theta, alpha_m = reals("Y S T L theta theta_0 Theta alpha_m")
alpha, T_a, E = reals("alpha T_a E")

# The mean Sun gains one turn of right ascension in a tropical year of Y days. It has θ₀ at mean noon on the
# almanac's meridian, L west of ours. S is the sidereal time that has passed in the mean time T.
clocks = (
    Setting("mean and sidereal clocks")
    .free(Y, low=1, constant=True)
    .free(theta_0, L, alpha, constant=True)
    .free(S)
    .let(T, S * Y / (Y + 1))
    .let(alpha_m, theta_0 + (T - L) / Y)
    .let(theta, alpha_m + T)
    .let(Theta, theta - L)
    .let(T_a, theta - alpha)
    .let(E, T_a - T)
    .where(
        {
            "Y": "the days in a tropical year",
            "T": "the mean time",
            "alpha_m": "the mean Sun's right ascension",
            "theta": "the sidereal time",
        }
    )
)
first_day = clocks.ranging(S, low=0, high=2 * pi).named("mean and sidereal clocks, in their first day")

day, day_0, year, year_0 = reals("day day_0 year year_0")
years = (
    Setting("years of equal length")
    .free(Y, low=1)
    .free(day_0, year_0, year)
    .let(day, day_0 + (year - year_0) * Y)
)

# The Sun on its ellipse, in a plane tilted by ε. y is tan²(ε/2), and the mean Sun keeps the mean longitude.
y, perigee, lam, mean_longitude, reduction, equation = reals("y varpi lambda L_m R E_t")
_x, _y = cos(lam), sin(lam) * (1 - y) / (1 + y)  # its shadow on the plane of the equator
true_sun = (
    orbit.ellipse.named("true and mean Sun")
    .free(y, low=0, high=1)
    .free(perigee)
    .let(lam, perigee + orbit.v)
    .let(mean_longitude, perigee + orbit.M)
    .let(reduction, atan((_y * cos(lam) - _x * sin(lam)) / (_x * cos(lam) + _y * sin(lam))))  # α − λ
    .let(equation, mean_longitude - (lam + reduction))
)
