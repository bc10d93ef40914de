"""How the greatest elongation, the potential of a distant body and the pull of a disc are reached."""

from . import attraction, kernels

kernels.greatest_elongation.derive("""
    let a = s**2 -- the radius of the inner orbit, in units of the outer
    let rho = sqrt(1 - 2*a*cos(u) + a**2) -- the distance between the planets, when the inner is u ahead
    let E = atan(a*sin(u)/(1 - a*cos(u))) -- the elongation of the inner planet
    diff(E, u) = a*(cos(u) - a)/rho**2 -- differentiate: the elongation turns where cos u = a
    sin(E) = a*sin(u)/rho -- the sine rule in the triangle with the Sun
    a**2 - sin(E)**2 = (a*(cos(u) - a)/rho)**2 -- so sin E is a there, and less everywhere else
""")

attraction.legendre_expansion.derive("""
    let u = 2*rho/R*cos(gamma) - (rho/R)**2 -- a small quantity, for a distant point
    let Delta = sqrt(R**2 - 2*R*rho*cos(gamma) + rho**2) -- the distance, by the cosine rule
    1/Delta = 1/(R*sqrt(1 - u)) -- take R out of the root
    1/Delta = (1 + u/2 + 3*u**2/8)/R + O(rho**3) -- the binomial series
    1/Delta = 1/R + cos(gamma)*rho/R**2 + (3*cos(gamma)**2 - 1)/2*rho**2/R**3 + O(rho**3)
        -- collect the powers of ρ: their coefficients are Legendre's polynomials
    Delta**2*diff(1/Delta, rho) = (R*cos(gamma) - rho)/Delta
        -- differentiate, for the recurrence of the others
""")

attraction.potential_of_a_distant_body.derive("""
    let rho = sqrt(xi**2 + eta**2 + zeta**2) -- the particle's distance from the origin
    let Delta = sqrt((R - xi)**2 + eta**2 + zeta**2) -- its distance from the far point, on the first axis
    let A = eta**2 + zeta**2 -- its moment about that axis, for unit mass
    let B = xi**2 + zeta**2 -- about the second
    let C = xi**2 + eta**2 -- about the third
    Delta**2 = R**2 - 2*R*xi + rho**2 -- multiply out
    1/Delta = 1/R + xi/R**2 + (2*xi**2 - eta**2 - zeta**2)/(2*R**3) + O(xi**3, eta**3, zeta**3)
        -- the binomial series
    2*xi**2 - eta**2 - zeta**2 = A + B + C - 3*A
        -- the last term, in moments; A is that about the line of sight
""")
