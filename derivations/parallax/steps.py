"""How the formulas of parallax are reached: add an offset to the direction, and take its parts."""

from . import theorems

STAR = """
    let S = vector(cos(delta)*cos(alpha), cos(delta)*sin(alpha), sin(delta)) -- the undisturbed direction
    let E = vector(-sin(alpha), cos(alpha), 0) -- the way east from it
    let N = cross(S, E) -- the way north from it
"""

theorems.diurnal_parallax_in_equatorial.derive(f"""{STAR}
    let P = ratio*vector(cos(psi)*cos(theta), cos(psi)*sin(theta), sin(psi))
        -- the observer, in units of the body's distance
    let t = theta - alpha -- the hour angle
    stretch*cos(delta + d_delta)*sin(d_alpha) = dot(S - P, E) = -ratio*cos(psi)*sin(t)
        -- the body is seen along S − P; take the part across its hour circle
    stretch*cos(delta + d_delta)*cos(d_alpha) = cos(delta) - ratio*cos(psi)*cos(t)
        -- and the part in that circle's plane, parallel to the equator
    tan(d_alpha) = -ratio*cos(psi)*sin(t)/(cos(delta) - ratio*cos(psi)*cos(t)) -- divide
    d_alpha = -ratio*cos(psi)*sin(t)/cos(delta) + O(ratio**2) -- keep the first order
    d_delta = -dot(P, N) + O(ratio**2) -- to that order, a shift is the offset's part in its direction
    dot(P, N) = ratio*(sin(psi)*cos(delta) - cos(psi)*cos(t)*sin(delta)) -- work out the product
""")

theorems.parallax_in_zenith_distance.derive("""
    stretch*sin(zeta + d_zeta) = sin(zeta) -- across the vertical, the centre and the observer see the same
    stretch*cos(zeta + d_zeta) = cos(zeta) - ratio -- along it, they differ by the Earth's radius
    sin(d_zeta) = ratio*sin(zeta + d_zeta) -- eliminate the distance between the two
    stretch*sin(d_zeta) = ratio*sin(zeta) -- take cos ζ times the first less sin ζ times the second
    stretch*cos(d_zeta) = 1 - ratio*cos(zeta) -- and sin ζ times the first plus cos ζ times the second
    tan(d_zeta) = ratio*sin(zeta)/(1 - ratio*cos(zeta)) -- divide
    d_zeta = ratio*sin(zeta) + ratio**2/2*sin(2*zeta) + O(ratio**3) -- expand the quotient
""")

theorems.parallactic_ellipse.derive(f"""{STAR}
    let w = p*R*vector(cos(sun), sin(sun), 0)
        -- from the Earth to the Sun, over the star's distance; α and δ are here longitude and latitude
    tan(d_alpha) = dot(w, E)/(cos(delta) + p*R*cos(sun - alpha)) -- the star is seen along S + w
    cos(delta)*d_alpha = dot(w, E) + O(p**2) = -p*R*sin(alpha - sun) + O(p**2) -- keep the first order
    d_delta = dot(w, N) + O(p**2) = -p*R*sin(delta)*cos(alpha - sun) + O(p**2) -- and likewise in latitude
    (sin(d_alpha)*cos(delta))**2 + (sin(d_delta)/sin(delta))**2 = (p*R)**2 + O(p**3)
        -- square and add: the Sun's longitude drops out, and leaves an ellipse
""")

theorems.annual_parallax_in_equatorial.derive(f"""{STAR}
    let w = p*R*vector(cos(sun), sin(sun)*cos(epsilon), sin(sun)*sin(epsilon))
        -- from the Earth to the Sun, over the star's distance
    cos(delta)*d_alpha = dot(w, E) + O(p**2)
        -- the star is seen along S + w, and moves by the part of w across S
    dot(w, E) = p*R*(sin(sun)*cos(alpha)*cos(epsilon) - cos(sun)*sin(alpha))
        -- work out the part toward the east
    d_delta = dot(w, N) + O(p**2) -- likewise in declination
    dot(w, N) = p*R*(sin(sun)*sin(epsilon)*cos(delta)
        - (sin(sun)*cos(epsilon)*sin(alpha) + cos(sun)*cos(alpha))*sin(delta))
        -- work out the part toward the north
""")
