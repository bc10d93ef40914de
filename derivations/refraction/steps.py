"""How the law of sines, the ray's invariant and the refraction integral are reached."""

from . import theorems

theorems.law_of_sines.derive("""
    let s_1 = sqrt(x**2 + depth_1**2) -- the length of the ray before the face
    let s_2 = sqrt((span - x)**2 + depth_2**2) -- and after it
    diff(s_1, x) = x/s_1 = sin(i_1) -- moving the crossing lengthens the first part
    diff(s_2, x) = -(span - x)/s_2 = -sin(i_2) -- and shortens the second
    diff(path, x) = mu_1*sin(i_1) - mu_2*sin(i_2) -- weight each by its index; Fermat's law makes this zero
""")

_STEP = """
    r_next = r + cos(i)*ds + O(ds**2) -- the step climbs by its part along the vertical
    mu_next = mu + slope*cos(i)*ds + O(ds**2) -- and so meets another index
    bend = -slope*sin(i)/mu*ds + O(ds**2) -- by Fermat's law, the gradient's part across the ray turns it
    di = bend - sin(i)/r*ds + O(ds**2) -- the vertical turns too, by the angle at the Earth's centre
"""

theorems.ray_invariant.derive(f"""{_STEP}
    (mu_next - mu)/mu + (r_next - r)/r + cot(i)*di = 0 + O(ds**2) -- the three relative changes cancel
    mu_next*r_next*sin(i + di) = mu*r*sin(i) + O(ds**2) -- so the product is as it was
""")

theorems.refraction_integral.derive(f"""{_STEP}
    bend = -tan(i)*(mu_next - mu)/mu + O(ds**2) -- eliminate ds by the index: the integrand over μ
    di = -(mu + r*slope)*sin(i)/(mu*r)*ds + O(ds**2) -- put the bending into the change of inclination
    bend = r*slope/(mu + r*slope)*di + O(ds**2) -- eliminate ds by that: the integrand over i, finite at 90°
""")

theorems.power_law_bends_evenly.derive("""
    mu = mu_1*(r/r_1)**(-k) -- the index is a power of the radius
    r*diff(mu, r) = -k*mu -- differentiate
    -r*diff(mu, r)/(mu + r*diff(mu, r)) = k/(1 - k) -- put that into the integrand over i: μ cancels
""")

theorems.bradleys_rule.derive("""
    sin(i) = sin(z)*cos(w) -- the invariant of the ray, between the ground and the top of the air
    i = z - (n - 1)*R -- the bending is a constant part of the change of inclination
    w = (n - 1)*R_90 -- the same, for a ray from the horizon
    sin(z - (n - 1)*R) = cos((n - 1)*R_90)*sin(z) -- put both into the first: Simpson's rule
    (sin(z) - sin(i))/(sin(z) + sin(i)) = (1 - cos(w))/(1 + cos(w))
        -- the difference over the sum, on both sides
    tan((z - i)/2) = tan(w/2)**2*tan((z + i)/2) -- turn the sums into products
    tan((n - 1)*R/2) = tan((n - 1)*R_90/2)**2*tan(z - (n - 1)*R/2) -- write in the refractions: Bradley's rule
""")
