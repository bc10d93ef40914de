"""How derivatives come from differences, and how Newton's formula for unequal steps is reached."""

from . import theorems

theorems.derivatives_as_operators.derive("""
    free D in (-oo, oo) -- the derivative by the row; on exp(nD) it is a factor
    let delta = exp(D/2) - exp(-D/2) -- the central difference: half a row on, less half a row back
    let mu = (exp(D/2) + exp(-D/2))/2 -- the mean of the same two
    delta = 2*sinh(D/2) -- by the definition of the hyperbolic sine
    D = delta - delta**3/24 + 3*delta**5/640 + O(D**7) -- invert the series
    D**2 = delta**2 - delta**4/12 + delta**6/90 + O(D**8) -- square it: the second derivative
    mu = sqrt(1 + delta**2/4) -- odd differences stand between the rows, so their means are wanted
    D = mu*(delta - delta**3/6 + delta**5/30) + O(D**7) -- multiply by μ, and divide by its series
""")

theorems.divided_differences.derive("""
    let u = c_0 + c_1*t + c_2*t**2 -- a polynomial, here of the second degree
    let u_1 = c_0 + c_1*t_1 + c_2*t_1**2 -- its first tabulated value
    let u_2 = c_0 + c_1*t_2 + c_2*t_2**2 -- the second
    let u_3 = c_0 + c_1*t_3 + c_2*t_3**2 -- the third
    let u_12 = (u_2 - u_1)/(t_2 - t_1) -- a first divided difference
    let u_23 = (u_3 - u_2)/(t_3 - t_2) -- the next
    let u_123 = (u_23 - u_12)/(t_3 - t_1) -- the second divided difference
    (u - u_1)/(t - t_1) = c_1 + c_2*(t + t_1) -- dividing a difference lowers the degree by one
    ((u - u_1)/(t - t_1) - u_12)/(t - t_2) = c_2 -- dividing again leaves a constant
    u_123 = c_2 -- which the table gives, if t is the third node
    u = u_1 + u_12*(t - t_1) + u_123*(t - t_1)*(t - t_2) -- solve for u; each higher degree adds one such term
""")
