"""How the curvature of a star's path in altitude is reached."""

from . import kernels

kernels.curvature_of_the_path.derive("""
    cos(zeta) = sin(phi)*sin(delta) + cos(phi)*cos(delta)*cos(t) -- the cosine rule
    sin(zeta)*diff(zeta, t) = cos(phi)*cos(delta)*sin(t) -- differentiate
    sin(zeta)*diff(zeta, t, 2) + cos(zeta)*diff(zeta, t)**2 = cos(phi)*cos(delta)*cos(t) -- and again
    cos(phi)*cos(delta)*cos(t) = sin(zeta)*diff(zeta, t)*cot(t) -- by the second line
    diff(zeta, t, 2) = diff(zeta, t)*cot(t) - diff(zeta, t)**2*cot(zeta) -- put that in, and divide by sin ζ
""")
