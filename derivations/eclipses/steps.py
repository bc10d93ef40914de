"""How the Besselian elements, the shadow cone and the contacts are reached."""

from . import approximations, theorems

theorems.exact_shadow_coordinates.derive("""
    let e_z = vector(cos(delta)*cos(a), cos(delta)*sin(a), sin(delta)) -- the axis of the shadow
    let e_x = vector(-sin(a), cos(a), 0) -- east in the fundamental plane, on the equator
    let e_y = cross(e_z, e_x) -- north in the fundamental plane
    let P = distance*vector(cos(dec)*cos(alpha), cos(dec)*sin(alpha), sin(dec)) -- the body
    e_y = vector(-sin(delta)*cos(a), -sin(delta)*sin(a), cos(delta)) -- work out the product
    dot(P, e_x) = distance*cos(dec)*sin(alpha - a) -- x is the body's part toward the east
    dot(P, e_y) = distance*(sin(dec)*cos(delta) - cos(dec)*sin(delta)*cos(alpha - a))
        -- y is that toward the north
    dot(P, e_z) = distance*(sin(dec)*sin(delta) + cos(dec)*cos(delta)*cos(alpha - a))
        -- z is that along the axis
""")

theorems.section_of_the_cone.derive("""
    k = p - z*sin(f) -- the edge ρ cos f + ζ sin f = p passes the caster's centre at the distance k
    R = (z + Delta)*sin(f) - p -- and the source's centre at the distance R, on its other side
    sin(f) = (R + k)/Delta -- add the two: p drops out
    l*cos(f) = p = k + z*sin(f) -- the edge meets the fundamental plane, ζ = 0, at the radius l
    l = z*tan(f) + k/cos(f) -- divide by cos f
    L*cos(f) + zeta*sin(f) = p -- at the observer's height ζ the radius is L
    L = l - zeta*tan(f) -- subtract the equation for l
""")

theorems.discs_touch_on_the_cone.derive("""
    let C = vector(-L, z - zeta) -- from a point of the cone to the caster's centre
    let S = vector(-L, z + Delta - zeta) -- and to the source's
    let e = vector(-sin(f), cos(f)) -- the unit vector along the edge
    let n = vector(cos(f), sin(f)) -- the unit vector across it
    C = dot(C, e)*e - k*n -- the caster's centre lies k to one side of the edge
    S = dot(S, e)*e + R*n -- and the source's R to the other
    dot(C, S) = dot(C, e)*dot(S, e) - k*R
        -- multiply; over both distances, this is the cosine of the sum of the semidiameters
""")

theorems.observer_on_the_spheroid.derive("""
    let e_z = vector(cos(delta), 0, sin(delta)) -- the axis of the shadow, with longitudes counted from it
    let e_x = vector(0, 1, 0) -- east in the fundamental plane
    let e_y = cross(e_z, e_x) -- north in the fundamental plane
    let P = vector(cos(beta)*cos(H), cos(beta)*sin(H), b*sin(beta)) -- the observer, at the reduced latitude β
    xi = dot(P, e_x) = cos(beta)*sin(H) -- the observer's part toward the east
    eta = dot(P, e_y) = b*sin(beta)*cos(delta) - cos(beta)*sin(delta)*cos(H) -- toward the north
    zeta = dot(P, e_z) = b*sin(beta)*sin(delta) + cos(beta)*cos(delta)*cos(H) -- and along the axis
    eta*cos(delta) + zeta*sin(delta) = b*sin(beta) -- eliminate the hour angle between the last two
    xi**2 + eta**2 + zeta**2 = dot(P, P) = 1 - (1 - b**2)*sin(beta)**2 -- turning the axes keeps a length
""")

theorems.least_distance.derive("""
    vector(u, v) = n*tau*vector(sin(N), cos(N)) + gamma*vector(-cos(N), sin(N))
        -- the axis is nτ along its track, and γ to one side of the observer
    gamma = -u*cos(N) + v*sin(N) -- take the part across the track
    n*tau = u*sin(N) + v*cos(N) -- and the part along it
    u**2 + v**2 = gamma**2 + (n*tau)**2 >= gamma**2 -- Pythagoras: the distance is least when τ = 0
""")

theorems.last_contact.derive("""
    u**2 + v**2 = gamma**2 + (n*tau)**2 = L**2 -- at a contact the observer is on the edge of the shadow
    n*tau = sqrt((L - gamma)*(L + gamma)) = L*cos(psi) -- solve for the time, with γ = L sin ψ
    u = L*(cos(psi)*sin(N) - sin(psi)*cos(N)) = L*sin(N - psi) -- put both into the place of the axis
    v = L*(cos(psi)*cos(N) + sin(psi)*sin(N)) = L*cos(N - psi) -- so its position angle is N − ψ
""")

theorems.approach_of_the_axis.derive("""
    let u = x - xi -- how far east of the observer the axis is
    let v = y - eta -- and how far north
    diff(xi, t) = spin*(zeta*cos(delta) - eta*sin(delta)) -- the observer turns with the Earth
    diff(eta, t) = spin*xi*sin(delta) - tilt*zeta -- and the frame tilts as the declination changes
    diff((u**2 + v**2)/2, t) = u*(x_rate - diff(xi, t)) + v*(y_rate - diff(eta, t)) -- differentiate
    u*eta - v*xi = u*y - v*x -- the terms in sin δ hold the observer only in this form
    diff((u**2 + v**2)/2, t) = u*(x_rate - spin*(zeta*cos(delta) - y*sin(delta)))
        + v*(y_rate - spin*x*sin(delta) + tilt*zeta) -- so x and y may stand for ξ and η
""")

approximations.shadow_of_the_earth.derive("""
    let s = asin(R*pi_1) -- the Sun's semidiameter; π₁ and π₂ stand for the sines of the two parallaxes
    let f_1 = asin((1 + R)*pi_1) -- the half angle of the Earth's penumbra
    let f_2 = asin((1 - R)*pi_1) -- that of its umbra, which is negative
    f_1 = pi_1 + s + O(pi_1**3) -- small sines add as their angles do
    atan(tan(f_1) + pi_2/cos(f_1)) = f_1 + pi_2 + O(pi_1**3, pi_2**3)
        -- the cone's radius at the Moon, over the Moon's distance
    atan(tan(f_1) + pi_2/cos(f_1)) = pi_2 + pi_1 + s + O(pi_1**3, pi_2**3) -- put the two together
    atan(tan(f_2) + pi_2/cos(f_2)) = pi_2 + pi_1 - s + O(pi_1**3, pi_2**3) -- the umbra has −R for R
""")
