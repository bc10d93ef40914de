"""How the formulas of the meridian ellipse are reached."""

from . import theorems

_POINT = """
    let x = a*cos(u) -- the distance from the axis
    let z = b*sin(u) -- the distance from the plane of the equator
    let W = sqrt(1 - e2*sin(phi)**2) -- the root that recurs in these formulas
"""

theorems.place_on_the_meridian.derive(f"""{_POINT}
    tan(phi) = -diff(x, u)/diff(z, u) = a/b*tan(u) -- the normal is at right angles to the meridian
    tan(psi) = z/x = b/a*tan(u) -- the slope of the radius
    tan(psi) = b**2/a**2*tan(phi) -- eliminate the reduced latitude u
    e2 = 1 - (1 - f)**2 = 2*f - f**2 -- the square of the eccentricity, since b = a(1 − f)
    cos(u) = 1/sqrt(1 + (1 - e2)*tan(phi)**2) = cos(phi)/W -- the cosine of u from its tangent
    rho*cos(psi) = x = a*cos(phi)/W -- so the distance from the axis
    rho*sin(psi) = x*tan(psi) = a*(1 - e2)*sin(phi)/W -- and from the equator's plane
""")

theorems.principal_curvatures.derive(f"""{_POINT}
    x = a*cos(phi)/W -- the distance from the axis, by the latitude
    N = x/cos(phi) = a/W -- the normal as far as the axis, which is the radius of the prime vertical
    d(x) = -M*sin(phi)*d(phi) -- the arc of the meridian is M dφ, and this is its part toward the axis
    d(x) = -a*(1 - e2)*sin(phi)/W**3*d(phi) -- differentiate the first line
    M = a*(1 - e2)/W**3 -- compare the two
""")

theorems.nearly_a_sphere.derive("""
    e2 = 2*f + O(f**2) -- drop the square of the flattening
    tan(phi - psi) = e2*sin(phi)*cos(phi)/(1 - e2*sin(phi)**2) -- from tan ψ = (1 − e²) tan φ
    phi - psi = f*sin(2*phi) + O(f**2) -- a small tangent is its angle
    rho = a*sqrt(1 - e2*sin(u)**2) = a*(1 - f*sin(phi)**2) + O(f**2) -- u and φ differ only by a term in f
    M = a*(1 - e2)/(1 - e2*sin(phi)**2)**(3/2) = a*(1 - 2*f + 3*f*sin(phi)**2) + O(f**2)
        -- the binomial series
""")
