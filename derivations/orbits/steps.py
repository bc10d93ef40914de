"""How the ratios of the triangles between three places are reached."""

from . import theorems

theorems.plane_of_three_places.derive("""
    let P_1 = r1*vector(cos(v - 2*f3), sin(v - 2*f3)) -- the first place, with the first axis to perihelion
    let P_2 = r2*vector(cos(v), sin(v)) -- the middle place
    let P_3 = r3*vector(cos(v + 2*f1), sin(v + 2*f1)) -- the last place
    let I = vector(1, 0) -- the way to perihelion
    area13*P_2 = area23*P_1 + area12*P_3 -- any three vectors of a plane are joined so by their triangles
    P_2 = n1*P_1 + n3*P_3 -- divide by the triangle of the whole arc
    e*dot(P_2, I) = p - r2 -- the equation of the conic, which holds at each place
    p - r2 = n1*(p - r1) + n3*(p - r3) -- so multiply the second line by eI
    p*(n1 + n3 - 1) = n1*r1 + n3*r3 - r2 -- collect the terms in p
""")
