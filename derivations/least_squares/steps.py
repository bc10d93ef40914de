"""How the law of errors, the weighted mean and the normal equations are reached."""

from ..language.observations import Observations
from . import theorems
from .settings import Delta, m, n, p

theorems.measure_of_precision.derive("""
    free x in (-oo, oo) -- an error
    C*integral(exp(-h**2*x**2), x, -oo, oo) = 1 -- some error is certain
    integral(exp(-h**2*x**2), x, -oo, oo) = sqrt(pi)/h -- Laplace's integral
    C = h/sqrt(pi) -- which fixes the constant
    m**2 = C*integral(x**2*exp(-h**2*x**2), x, -oo, oo) = 1/(2*h**2) -- the mean square error, by parts
    h = 1/(m*sqrt(2)) -- solve for h
""")

_one = Observations((p, Delta), n, Delta, m**2 / p)

theorems.weighted_mean.derive(
    """
    free n in (0, oo) -- the number of observations
    free m in (0, oo) -- the mean error of unit weight
    free L in (-oo, oo) -- the true value
    free p in (0, oo) -- the weight of an observation; square brackets sum over all n of them
    free Delta in (-oo, oo) -- its error, whose mean square is m²/p; angle brackets are mean values
    free x in (-oo, oo) -- any value that we might adopt
    let l = L + Delta -- the observation
    let x_0 = total(p*l)/total(p) -- the weighted mean
    total(p*(l - x_0)) = 0 -- the weighted residuals from the mean add up to nothing
    total(p*(l - x)**2) = total(p*(l - x_0)**2) + total(p)*(x - x_0)**2
        -- so the mixed term drops out, and any other value gives a larger sum
    x_0 - L = total(p*Delta)/total(p) -- the error of the mean
    mean((x_0 - L)**2) = m**2/total(p) -- products of different errors are zero on average
    total(p*(l - x_0)**2) = total(p*Delta**2) - total(p)*(x_0 - L)**2 -- put x = L in the second line
    mean(total(p*(l - x_0)**2)) = n*m**2 - m**2 -- take its mean value
    """,
    observations=_one,
)

_EQUATIONS = """
    free p in (0, oo) -- the weight of an equation; square brackets sum over all n of them
    free a in (-oo, oo) -- its coefficient of the first unknown
    free b in (-oo, oo) -- of the second
    free c in (-oo, oo) -- of the third
    free l in (-oo, oo) -- its observed value
"""
_SOLUTION = """
    let xi = Q_11*total(p*a*l) + Q_12*total(p*b*l) + Q_13*total(p*c*l)
        -- the first unknown; Q is the inverse of the matrix of the brackets [paa], [pab], …
    let eta = Q_12*total(p*a*l) + Q_22*total(p*b*l) + Q_23*total(p*c*l) -- the second
    let zeta = Q_13*total(p*a*l) + Q_23*total(p*b*l) + Q_33*total(p*c*l) -- the third
    let v = l - a*xi - b*eta - c*zeta -- the residual that they leave
"""

theorems.normal_equations.derive(
    f"""{_EQUATIONS}{_SOLUTION}
    free x in (-oo, oo) -- any value of the first unknown
    free y in (-oo, oo) -- of the second
    free z in (-oo, oo) -- of the third
    let S = total(p*(l - a*x - b*y - c*z)**2) -- the sum of squares, which is to be least
    diff(S, x) = -2*total(p*a*(l - a*x - b*y - c*z)) -- differentiate term by term
    diff(S, x) = 2*(total(p*a*a)*x + total(p*a*b)*y + total(p*a*c)*z - total(p*a*l))
        -- the unknowns are the same in every equation, so they come out of the sums
    total(p*a*a)*xi + total(p*a*b)*eta + total(p*a*c)*zeta = total(p*a*l)
        -- that vanishes at the solution: the first normal equation
    total(p*a*v) = total(p*b*v) = total(p*c*v) = 0 -- the three normal equations, in short
    S = total(p*v**2) + total(p*(a*(x - xi) + b*(y - eta) + c*(z - zeta))**2)
        -- so the mixed terms drop out, and any other values add a sum of squares
    """,
    observations=theorems.three.observations,
)

theorems.control_sums.derive(
    f"""{_EQUATIONS}{_SOLUTION}
    let s = a + b + c + l -- the sum of an equation's numbers
    total(p*v**2) = total(p*l*v) - total(p*a*v)*xi - total(p*b*v)*eta - total(p*c*v)*zeta
        -- write out one factor v
    total(p*v**2) = total(p*l*v) -- the other three brackets vanish, by the normal equations
    total(p*v**2) = total(p*l*l) - total(p*a*l)*xi - total(p*b*l)*eta - total(p*c*l)*zeta
        -- write out the other
    total(p*a*s) = total(p*a*a) + total(p*a*b) + total(p*a*c) + total(p*a*l)
        -- multiply s by pa and sum: a check on the first normal equation
    """,
    observations=theorems.three.observations,
)

theorems.weights_of_the_unknowns.derive(
    f"""{_EQUATIONS}
    free Delta in (-oo, oo) -- its error, whose mean square is m²/p; angle brackets are mean values
    let alpha = Q_11*a + Q_12*b + Q_13*c -- Q is the inverse of the matrix of the brackets [paa], [pab], …
    let beta = Q_12*a + Q_22*b + Q_23*c -- the first unknown comes out as [pαl], and the second as [pβl]
    vector(total(p*alpha*a), total(p*alpha*b), total(p*alpha*c)) = vector(1, 0, 0)
        -- since Q is the inverse; so the error of the first unknown is [pαΔ]
    mean(total(p*alpha*Delta)) = 0 -- it is right on average
    mean(total(p*alpha*Delta)**2) = m**2*total(p*alpha**2) -- products of different errors are zero on average
    total(p*alpha**2) = Q_11 -- write out one factor α, and use the first line
    mean(total(p*alpha*Delta)*total(p*beta*Delta)) = m**2*Q_12 -- the covariance of two unknowns, likewise
    """,
    observations=theorems.three.observations,
)
