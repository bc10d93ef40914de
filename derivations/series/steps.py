"""How the series of the triangle and that of the inverse distance are reached."""

from . import theorems

theorems.inverse_distance_series.derive("""
    let u = 2*alpha*x - alpha**2 -- what is taken from 1 under the root
    let y = 1/sqrt(1 - u) -- the inverse distance
    y = 1 + u/2 + 3*u**2/8 + 5*u**3/16 + O(alpha**4) -- the binomial series
    y = 1 + x*alpha + (3*x**2 - 1)/2*alpha**2 + (5*x**3 - 3*x)/2*alpha**3 + O(alpha**4)
        -- collect the powers of α: their coefficients are Legendre's polynomials
    diff(y, alpha) = (x - alpha)*y**3 -- differentiate the root
    (1 - 2*alpha*x + alpha**2)*diff(y, alpha) = (x - alpha)*y
        -- clear the root; power by power, this gives each polynomial from the two before it
""")

theorems.general_terms.derive("""
    let R_k = m**k*(sin((k + 1)*x) - m*sin(k*x))*J -- what will be left after k terms
    tan(y) = m*sin(x)/(1 - m*cos(x)) -- the angle opposite the side m
    diff(y, m) = sin(x)/(1 - 2*m*cos(x) + m**2) = sin(x)*J -- differentiate: this is the remainder for k = 0
    sin((k + 1)*x) + sin((k - 1)*x) = 2*cos(x)*sin(k*x) -- a sum of sines is a product
    m**(k - 1)*(sin(k*x) - m*sin((k - 1)*x))*J = m**(k - 1)*sin(k*x) + R_k
        -- so each remainder is one term and the next remainder, which shrinks as mᵏ
    y = m*sin(x) + m**2/2*sin(2*x) + m**3/3*sin(3*x) + O(m**4) -- integrate the terms from m = 0
    ell = -m*cos(x) - m**2/2*cos(2*x) - m**3/3*cos(3*x) + O(m**4)
        -- cosines give the logarithm of the third side
""")
