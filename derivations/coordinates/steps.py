"""How the formulas that join the systems of coordinates are reached."""

from . import theorems

_HORIZON = """
    let S = vector(cos(delta)*cos(t), cos(delta)*sin(t), sin(delta))
        -- the star, in axes toward the equator on the meridian, the west point and the pole
    let Z = vector(cos(phi), 0, sin(phi)) -- the zenith
    let U = vector(sin(phi), 0, -cos(phi)) -- the south point of the horizon
    let W = vector(0, 1, 0) -- the west point
"""
_IN_THE_HORIZON = """
    S = cos(h)*cos(A)*U + cos(h)*sin(A)*W + sin(h)*Z -- the same star, by its azimuth and altitude
"""

theorems.horizontal_from_equatorial.derive(f"""{_HORIZON}{_IN_THE_HORIZON}
    sin(h) = dot(S, Z) = sin(delta)*sin(phi) + cos(delta)*cos(phi)*cos(t) -- take the part toward the zenith
    cos(h)*sin(A) = dot(S, W) = cos(delta)*sin(t) -- the part toward the west, an axis that both frames share
    cos(h)*cos(A) = dot(S, U) = -sin(delta)*cos(phi) + cos(delta)*sin(phi)*cos(t) -- the part toward the south
""")

theorems.equatorial_from_horizontal.derive(f"""{_HORIZON}{_IN_THE_HORIZON}
    sin(delta) = sin(h)*sin(phi) - cos(h)*cos(phi)*cos(A) -- compare the third components, toward the pole
    cos(delta)*sin(t) = cos(h)*sin(A) -- the second, toward the west
    cos(delta)*cos(t) = sin(h)*cos(phi) + cos(h)*sin(phi)*cos(A) -- and the first
""")

theorems.angle_at_the_star.derive(f"""{_HORIZON}
    let N = vector(-sin(delta)*cos(t), -sin(delta)*sin(t), cos(delta)) -- the way to the pole, from the star
    let E = vector(sin(t), -cos(t), 0) -- the way east, from the star
    Z = sin(h)*S + cos(h)*(cos(q)*N + sin(q)*E) -- the zenith is 90° − h from the star, at the bearing q
    cos(h)*sin(q) = dot(Z, E) = cos(phi)*sin(t) -- take its part toward the east
    cos(h)*cos(q) = dot(Z, N) = sin(phi)*cos(delta) - cos(phi)*sin(delta)*cos(t) -- and toward the pole
""")

_ECLIPTIC = """
    let S = vector(cos(delta)*cos(alpha), cos(delta)*sin(alpha), sin(delta)) -- the star, in equatorial axes
    let X = vector(1, 0, 0) -- the equinox
    let Y = vector(0, cos(epsilon), sin(epsilon)) -- the summer solstice
    let K = vector(0, -sin(epsilon), cos(epsilon)) -- the pole of the ecliptic
    S = cos(beta)*cos(lambda)*X + cos(beta)*sin(lambda)*Y + sin(beta)*K
        -- the same star, by its longitude and latitude
"""

theorems.ecliptic_from_equatorial.derive(f"""{_ECLIPTIC}
    cos(beta)*cos(lambda) = dot(S, X) = cos(delta)*cos(alpha) -- both frames have an axis to the equinox
    cos(beta)*sin(lambda) = dot(S, Y) = sin(delta)*sin(epsilon) + cos(delta)*cos(epsilon)*sin(alpha)
        -- take the part toward the solstice
    sin(beta) = dot(S, K) = sin(delta)*cos(epsilon) - cos(delta)*sin(epsilon)*sin(alpha)
        -- and toward the pole of the ecliptic
""")

theorems.equatorial_from_ecliptic.derive(f"""{_ECLIPTIC}
    cos(delta)*cos(alpha) = cos(beta)*cos(lambda) -- compare the first components
    cos(delta)*sin(alpha) = -sin(beta)*sin(epsilon) + cos(beta)*cos(epsilon)*sin(lambda) -- the second
    sin(delta) = sin(beta)*cos(epsilon) + cos(beta)*sin(epsilon)*sin(lambda) -- and the third
""")

theorems.sight_formulas.derive("""
    cos(t) = (cos(zeta) - sin(phi)*sin(delta))/(cos(phi)*cos(delta)) -- the cosine rule, solved for t
    2*sin(t/2)**2 = (cos(phi - delta) - cos(zeta))/(cos(phi)*cos(delta))
        = 2*sin(H - phi)*sin(H - delta)/(cos(phi)*cos(delta)) -- take it from 1, and make a product
    2*cos(t/2)**2 = (cos(phi + delta) + cos(zeta))/(cos(phi)*cos(delta))
        = 2*cos(H)*cos(H - zeta)/(cos(phi)*cos(delta)) -- add it to 1, and make a product
    tan(t/2) = sqrt(sin(H - phi)*sin(H - delta)/(cos(H)*cos(H - zeta))) -- divide, and take the root
    cos(A) = (sin(phi)*cos(zeta) - sin(delta))/(cos(phi)*sin(zeta)) -- the cosine rule for the pole distance
    tan(A/2) = sqrt(sin(H - phi)*cos(H - zeta)/(sin(H - delta)*cos(H))) -- treat that in the same way
""")

theorems.on_the_horizon.derive("""
    sin(h) = sin(delta)*sin(phi) + cos(delta)*cos(phi)*cos(t) = 0 -- the altitude of a setting star is zero
    cos(t) = -tan(phi)/tan(p) -- solve for the hour angle; the pole distance p is 90° − δ
    sin(delta) = sin(h)*sin(phi) - cos(h)*cos(phi)*cos(A) -- the declination from the azimuth and altitude
    cos(A) = -sin(delta)/cos(phi) -- put h = 0, and solve for the azimuth
""")

theorems.horizontal_differentials.derive("""
    cos(h)*d(h) = (sin(phi)*cos(delta) - cos(phi)*sin(delta)*cos(t))*d(delta)
        - cos(delta)*cos(phi)*sin(t)*d(t)
        + (sin(delta)*cos(phi) - cos(delta)*sin(phi)*cos(t))*d(phi) -- differentiate the formula for sin h
    cos(h)*d(h) = cos(h)*cos(q)*d(delta) - cos(delta)*cos(h)*sin(q)*d(t) - cos(h)*cos(A)*d(phi)
        -- the coefficients are the formulas for the parallactic angle and the azimuth
    d(h) = cos(q)*d(delta) - cos(delta)*sin(q)*d(t) - cos(A)*d(phi) -- divide by cos h
    cos(h)*d(A) = cos(A)*d(cos(h)*sin(A)) - sin(A)*d(cos(h)*cos(A)) -- this combination is free of dh
    cos(h)*d(A) = sin(q)*d(delta) + cos(delta)*cos(q)*d(t) - sin(h)*sin(A)*d(phi)
        -- put in the two formulas for the azimuth, and collect
    d(delta) = cos(q)*d(h) + cos(h)*sin(q)*d(A) + cos(t)*d(phi)
        -- add cos q times the one to sin q times the other
    cos(delta)*d(t) = -sin(q)*d(h) + cos(h)*cos(q)*d(A) + sin(delta)*sin(t)*d(phi) -- eliminate dδ instead
""")

theorems.near_the_meridian.derive("""
    sin(h) = sin(delta)*sin(phi) + cos(delta)*cos(phi)*cos(t) -- the altitude at any hour angle
    sin(h) = cos(phi - delta) - 2*cos(phi)*cos(delta)*sin(t/2)**2 -- write cos t as 1 − 2 sin²(t/2)
    sin(h) = cos(phi - delta) - cos(phi)*cos(delta)*t**2/2 + O(t**4) -- a small sine is its angle
""")
