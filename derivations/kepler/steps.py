"""How the formulas of the conics, the integrals of the motion, and Lambert's theorem are reached."""

from . import integrals, motion, theorems, transfers

theorems.radius_on_the_ellipse.derive("""
    r**2 = (a*cos(E) - a*e)**2 + (b*sin(E))**2 -- Pythagoras, from the focus
    r**2 = a**2*(1 - 2*e*cos(E) + e**2*cos(E)**2) -- put in b² = a²(1 − e²)
    r = a*(1 - e*cos(E)) -- that is a perfect square
    sqrt((a*cos(E) + a*e)**2 + (b*sin(E))**2) = a*(1 + e*cos(E)) = 2*a - r
        -- the distance from the other focus has −e for e, so the two add up to 2a
    r + e*r*cos(v) = a*(1 - e*cos(E)) + e*(a*cos(E) - a*e) = p -- add e times the abscissa: E drops out
    r = p/(1 + e*cos(v)) -- solve for r
""")

theorems.true_from_eccentric.derive("""
    r*cos(v) = a*cos(E) - a*e -- the abscissa on the circle, less the distance from the centre to the focus
    r*sin(v) = b*sin(E) = a*sqrt(1 - e**2)*sin(E) -- the ordinate on the circle, squeezed by b/a
    r = a*(1 - e*cos(E)) -- the root of the sum of their squares
    cos(v) = (cos(E) - e)/(1 - e*cos(E)) -- divide the first by the third
    cos(E) = (cos(v) + e)/(1 + e*cos(v)) -- solve for cos E
""")

theorems.half_anomalies.derive("""
    r*(1 + cos(v)) = a*(1 - e*cos(E)) + a*(cos(E) - e) = a*(1 - e)*(1 + cos(E)) -- add the abscissa to r
    r*(1 - cos(v)) = a*(1 + e)*(1 - cos(E)) -- take it from r
    sqrt(r)*cos(v/2) = sqrt(a*(1 - e))*cos(E/2) -- halve the angles in the first, and take the root
    sqrt(r)*sin(v/2) = sqrt(a*(1 + e))*sin(E/2) -- and in the second; v and E have the same sign
    tan(v/2) = sqrt((1 + e)/(1 - e))*tan(E/2) -- divide
    sqrt((1 + e)/(1 - e)) = (cos(phi/2) + sin(phi/2))/(cos(phi/2) - sin(phi/2)) = tan(pi/4 + phi/2)
        -- with e = sin φ, both 1 + e and 1 − e are squares
""")

theorems.anomalies_apart.derive("""
    sqrt(r)*sin((v - E)/2) = sqrt(r)*sin(v/2)*cos(E/2) - sqrt(r)*cos(v/2)*sin(E/2) -- the addition theorem
    sqrt(r)*sin((v - E)/2) = sqrt(a)*(sqrt(1 + e) - sqrt(1 - e))*sin(E)/2 -- put in the half anomalies
    sqrt(1 + e) - sqrt(1 - e) = 2*sin(phi/2) -- since e = sin φ
    sin((v - E)/2) = sin(phi/2)*sin(E)*sqrt(a/r) -- put the last two together
    sin((v + E)/2) = cos(phi/2)*sin(E)*sqrt(a/r) -- the sum of the two roots is 2 cos(φ/2)
""")

theorems.keplers_equation.derive("""
    let x = a*cos(E) - a*e -- the abscissa, from the focus
    let y = b*sin(E) -- the ordinate
    free u in (-oo, oo) -- the eccentric anomaly along the way
    let S = a*b*M/2 -- the area swept since perihelion: the mean anomaly is to 2π as S is to πab
    diff(S, E) = (x*diff(y, E) - y*diff(x, E))/2 -- the radius sweeps out a thin triangle
    diff(S, E) = a*b*(1 - e*cos(E))/2 -- put in x and y
    S = integral(a*b*(1 - e*cos(u))/2, u, 0, E) = a*b*(E - e*sin(E))/2 -- integrate from perihelion
    M = n*t = E - e*sin(E) -- divide by ab/2; the area grows evenly with the time
    r**2*d(v) = 2*d(S) = n*a**2*sqrt(1 - e**2)*d(t) -- the same thin triangle, in polar coordinates
""")

theorems.elliptic_differentials.derive("""
    d(M) = (1 - e*cos(E))*d(E) - sin(E)*d(e) = r/a*d(E) - sin(E)*d(e) -- differentiate Kepler's equation
    diff(E, M) = a/r -- so along one orbit
    d(v)/sin(v) = d(E)/sin(E) + d(e)/(1 - e**2) -- differentiate the logarithm of the formula for tan(v/2)
    diff(v, E) = sin(v)/sin(E) = b/r -- so along one orbit, since r sin v = b sin E
    d(v) = a*b/r**2*(d(M) + sin(E)*d(e)) + sin(v)/(1 - e**2)*d(e) -- eliminate dE between the two
    d(v) = a*b/r**2*d(M) + sin(v)*(2 + e*cos(v))/(1 - e**2)*d(e) -- collect, by the equation of the ellipse
""")

theorems.nearly_circular.derive("""
    E = M + e*sin(E) = M + O(e) -- Kepler's equation; on a circle the anomalies are one
    E = M + e*sin(M) + O(e**2) -- put that into the sine
    sin(E) = sin(M) + e*sin(M)*cos(M) + O(e**2) -- and this into the sine again
    E = M + e*sin(M) + e**2/2*sin(2*M) + O(e**3) -- each round gains one order
    sin(v - E) = e*sin(E) + e**2/4*sin(2*E) + O(e**3) -- expand the formula for half the difference
    sin(v - M) = 2*e*sin(M) + 5*e**2/4*sin(2*M) + O(e**3) -- add E − M, and write E in terms of M
""")

theorems.barkers_equation.derive("""
    free u in (-oo, oo) -- the value of D along the way
    r = sqrt((q*(1 - D**2))**2 + (2*q*D)**2) = q*(1 + D**2) -- Pythagoras, from the focus
    r = p - r*cos(v) -- add the abscissa q(1 − D²): the sum is 2q
    r = p/(2*cos(v/2)**2) -- solve for r, and halve the angle
    tan(v/2) = r*sin(v)/(r + r*cos(v)) = D -- the tangent of a half angle
    r**2*d(v) = 2*q**2*(1 + D**2)*d(D) -- twice the area of a thin sector
    n*t = integral(1 + u**2, u, 0, D) = tan(v/2) + tan(v/2)**3/3 -- the area, in units of q², grows evenly
""")

theorems.hyperbolic_equation.derive("""
    free u in (-oo, oo) -- the value of H along the way
    r**2 = (a*e - a*cosh(H))**2 + (b*sinh(H))**2 -- Pythagoras, from the focus
    r = a*(e*cosh(H) - 1) -- with b² = a²(e² − 1), that is a perfect square
    r + e*r*cos(v) = a*(e**2 - 1) = p -- add e times the abscissa: H drops out
    tan(v/2) = r*sin(v)/(r + r*cos(v)) = sqrt((e + 1)/(e - 1))*tanh(H/2) -- the tangent of a half angle
    r**2*d(v) = a*b*(e*cosh(H) - 1)*d(H) -- twice the area of a thin sector
    n*t = integral(e*cosh(u) - 1, u, 0, H) = e*sinh(H) - H -- the area, in units of ab/2, grows evenly
""")

theorems.gudermannian_form.derive("""
    sinh(H) = tan(F) -- the definition of F
    cosh(H) = sqrt(1 + tan(F)**2) = sec(F) -- since cosh² H − sinh² H = 1
    exp(H) = sec(F) + tan(F) = tan(pi/4 + F/2) -- add the two
    tanh(H/2) = sinh(H)/(1 + cosh(H)) = tan(F/2) -- the tangent of a half angle, twice
    r = a*(e*cosh(H) - 1) = a*(e*sec(F) - 1) -- put these into the radius
    n*t = e*sinh(H) - H = e*tan(F) - log(tan(pi/4 + F/2)) -- and into Kepler's equation
""")

motion.gravity_on_the_ellipse.derive("""
    diff(E, t) = n*a/r -- differentiate Kepler's equation
    vector(VX, VY) = n*a/r*vector(-a*sin(E), b*cos(E)) -- the velocity, by the chain rule
    diff(VX, t) = -n**2*a**3*X/r**3 -- differentiate again, with r = a(1 − e cos E)
    diff(VY, t) = -n**2*a**3*Y/r**3 -- the acceleration is toward the focus, and falls off as 1/r²
    VX**2 + VY**2 = n**2*a**4*(1 - e**2*cos(E)**2)/r**2 = mu*(2/r - 1/a) -- square the velocity; μ is n²a³
""")

_BODY = """
    let R = vector(x, y, z) -- the place
    let V = vector(vx, vy, vz) -- the velocity
    let h = cross(R, V) -- twice the area swept in unit time
    let L = cross(V, h)/mu - R/r -- Laplace's vector
"""

integrals.first_integrals.derive(f"""{_BODY}
    diff(V, t) = -mu*R/r**3 -- Newton's law
    diff(h, t) = cross(V, V) - mu*cross(R, R)/r**3 = vector(0, 0, 0) -- so the areas are constant
    diff(r, t) = dot(R, V)/r -- differentiate r² = R · R
    diff(dot(V, V), t) = -2*mu*dot(R, V)/r**3 = diff(2*mu/r, t) -- so V · V − 2μ/r is constant
    diff(cross(V, h), t) = -mu*cross(R, h)/r**3 = mu*(V/r - dot(R, V)*R/r**3) -- expand the triple product
    diff(L, t) = vector(0, 0, 0) -- the last bracket is the rate of R/r
""")

integrals.the_orbit_is_a_conic.derive(f"""{_BODY}
    dot(h, R) = dot(h, L) = 0 -- the body and Laplace's vector lie in the fixed plane across h
    dot(cross(V, h), R) = dot(cross(R, V), h) = dot(h, h) -- turn the triple product round
    r + dot(L, R) = dot(h, h)/mu -- so r(1 + e cos v) = p, where e is the length of L and v counts from it
    dot(L, L) = dot(V, V)*dot(h, h)/mu**2 - 2*dot(h, h)/(mu*r) + 1 -- square L; V is at right angles to h
    dot(L, L) = 1 - dot(h, h)/mu*(2/r - dot(V, V)/mu) -- that is e² = 1 − p/a
""")

integrals.two_bodies_as_one.derive("""
    let S = vector(xi, eta, zeta) -- the place of the body of mass m₁
    let P = vector(x, y, z) -- the place of the body of mass m₂
    diff(P, t, 2) = -m1*(P - S)/r**3 -- Newton's law, in units that make the constant of gravity 1
    diff(S, t, 2) = m2*(P - S)/r**3 -- and for the other body
    diff(m1*S + m2*P, t, 2) = vector(0, 0, 0) -- weight them by the masses, and add
    diff(P - S, t, 2) = -(m1 + m2)*(P - S)/r**3 -- subtract them
""")

_TWO_PLACES = """
    let g = A - B -- half the difference of the eccentric anomalies, whose mean is G
    r1 + r2 = 2*a - a*e*(cos(G - g) + cos(G + g)) = 2*a*(1 - e*cos(G)*cos(g)) -- add the two radii
    sqrt(mu/a**3)*t = 2*g - 2*e*cos(G)*sin(g) -- subtract Kepler's equation at the two places
"""

transfers.lamberts_theorem.derive(f"""{_TWO_PLACES}
    c**2 = 4*a**2*sin(g)**2*(1 - e**2*cos(G)**2) -- the chord, from the differences of the coordinates
    e*cos(G) = cos(A + B) -- e and G enter all three only by this product, which is a cosine
    c = 2*a*sin(A - B)*sin(A + B) -- put that into the chord
    r1 + r2 + c = 2*a*(1 - cos(2*A)) = 4*a*sin(A)**2 -- add the chord to the radii
    r1 + r2 - c = 2*a*(1 - cos(2*B)) = 4*a*sin(B)**2 -- take it from them
    sqrt(mu/a**3)*t = (2*A - sin(2*A)) - (2*B - sin(2*B)) -- the time needs only A and B, which those two give
""")

transfers.eulers_theorem.derive("""
    let w = 1 + D1*D2 -- it changes sign when the arc passes half a turn
    let k = D2 - D1 -- the difference of the tangents of half the true anomalies
    let W = sqrt(k**2 + 4*w) -- the chord is qkW
    r1 + r2 = q*(2 + D1**2 + D2**2) = q*(k**2 + 2*w) -- add the two radii
    c = q*k*W -- the chord, from the differences of the coordinates
    r1 + r2 + c = q*(W + k)**2/2 -- their sum is a perfect square
    r1 + r2 - c = q*(W - k)**2/2 -- and so is their difference
    sqrt(mu/(2*q**3))*t = k + (D2**3 - D1**3)/3 = ((W + k)**3 - (W - k)**3)/24
        -- subtract Barker's equation at the two places
    6*sqrt(mu)*t = (r1 + r2 + c)**(3/2)*(1 - lam**3) -- λ is (W − k)/(W + k), and q drops out
""")

transfers.sector_and_triangle.derive(f"""
    let K = 2*lam*s -- twice √(r₁r₂) times the cosine of half the angle swept
    let y = sqrt(mu*p)*t/area -- the ratio of the sector to the triangle
    let m = mu*t**2/K**3 -- Gauss's m, which is known from the two places and the time
    let l = (r1 + r2)/(2*K) - 1/2 -- Gauss's l, known too
    {_TWO_PLACES}
    K = 2*a*(cos(g) - e*cos(G)) -- multiply the half anomalies of the two places, and add
    area = K*sqrt(a*p)*sin(g) -- twice the triangle, from the same products
    2*a*sin(g)**2 = r1 + r2 - K*cos(g) = 2*K*(l + sin(g/2)**2) -- eliminate e cos G between the radii and K
    y**2 = mu*t**2/(K**2*a*sin(g)**2) = m/(l + sin(g/2)**2) -- p drops out, and then a: the first equation
    sqrt(mu/a**3)*t = 2*g - sin(2*g) + K*sin(g)/a -- eliminate e cos G from the time too
    y**2*(y - 1) = m*(2*g - sin(2*g))/sin(g)**3 -- put in a = μt²/(Ky sin g)²: the second equation
""")
