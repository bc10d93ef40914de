"""How the sidereal and the mean day are compared."""

from . import kernels

kernels.one_more_sidereal_day.derive("""
    theta = alpha_m + T -- the sidereal time is the mean Sun's right ascension plus its hour angle
    diff(alpha_m, T) = 1/Y -- the mean Sun gains one turn in Y days
    diff(theta, T) = 1 + 1/Y -- differentiate the first line
    Y*diff(theta, T) = Y + 1 -- so Y mean days are Y + 1 sidereal days
""")
