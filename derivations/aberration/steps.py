"""How the formulas of aberration are reached: they are those of parallax, with a velocity for the offset."""

from ..parallax.steps import STAR
from . import theorems

theorems.aberration_at_any_velocity.derive(f"""{STAR}
    let V = vector(v_x, v_y, v_z) -- the observer's velocity, over that of light
    stretch*cos(delta + d_delta)*sin(d_alpha) = dot(S + V, E) = v_y*cos(alpha) - v_x*sin(alpha)
        -- the star is seen along S + V; take the part across its hour circle
    stretch*cos(delta + d_delta)*cos(d_alpha) = cos(delta) + v_x*cos(alpha) + v_y*sin(alpha)
        -- and the part in that circle's plane, parallel to the equator
    tan(d_alpha) = (v_y*cos(alpha) - v_x*sin(alpha))/(cos(delta) + v_x*cos(alpha) + v_y*sin(alpha)) -- divide
""")

theorems.annual_aberration_in_ecliptic.derive(f"""{STAR}
    let V = kappa*vector(sin(sun) + e*sin(varpi), -cos(sun) - e*cos(varpi), 0)
        -- the Earth's velocity, over that of light; α and δ are here longitude and latitude
    cos(delta)*d_alpha = dot(V, E) + O(kappa**2)
        -- the star is seen along S + V, and moves by the part of V across S
    dot(V, E) = -kappa*(cos(sun - alpha) + e*cos(varpi - alpha)) -- work out the part toward the east
    d_delta = dot(V, N) + O(kappa**2) -- likewise in latitude
    dot(V, N) = -kappa*(sin(sun - alpha) + e*sin(varpi - alpha))*sin(delta)
        -- work out the part toward the north
""")

theorems.annual_aberration_in_equatorial.derive(f"""{STAR}
    let U = vector(sin(sun), -cos(sun)*cos(epsilon), -cos(sun)*sin(epsilon))
        -- the way the Earth goes on a circle
    let W = vector(sin(varpi), -cos(varpi)*cos(epsilon), -cos(varpi)*sin(epsilon))
        -- the way it goes at perihelion
    cos(delta)*d_alpha = kappa*dot(U + e*W, E) + O(kappa**2)
        -- the velocity over that of light is κ(U + eW), and the star moves by its part across S
    d_delta = kappa*dot(U + e*W, N) + O(kappa**2) -- likewise in declination
    dot(U, E) = -(sin(alpha)*sin(sun) + cos(alpha)*cos(sun)*cos(epsilon)) -- work out the part toward the east
    dot(U, N) = -(sin(delta)*cos(alpha)*sin(sun)
        + (cos(delta)*sin(epsilon) - sin(delta)*cos(epsilon)*sin(alpha))*cos(sun))
        -- and toward the north; W gives the same terms, with the perigee for the Sun
""")

theorems.diurnal_aberration.derive(f"""{STAR}
    let V = kappa*vector(-sin(theta), cos(theta), 0) -- the observer's velocity, due east, over that of light
    cos(delta)*d_alpha = dot(V, E) + O(kappa**2)
        -- the star is seen along S + V, and moves by the part of V across S
    dot(V, E) = kappa*cos(theta - alpha) -- work out the part toward the east
    d_delta = dot(V, N) + O(kappa**2) -- likewise in declination
    dot(V, N) = kappa*sin(theta - alpha)*sin(delta) -- work out the part toward the north
""")
