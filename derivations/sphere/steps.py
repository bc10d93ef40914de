"""How the formulas of the spherical triangle are reached."""

from . import theorems

_VERTICES = """
    let OA = vector(0, 0, 1) -- the vertex A, at the pole
    let OB = vector(sin(c), 0, cos(c)) -- the vertex B, on the prime meridian
    let OC = vector(sin(b)*cos(A), sin(b)*sin(A), cos(b)) -- the vertex C, at the longitude A
"""

theorems.cosine_rule.derive(f"""{_VERTICES}
    let u = vector(1, 0, 0) -- the unit tangent at A to the side c
    let v = vector(cos(A), sin(A), 0) -- the unit tangent at A to the side b
    OB = cos(c)*OA + sin(c)*u -- split OB into parts along OA and across it
    OC = cos(b)*OA + sin(b)*v -- and OC likewise
    dot(OB, OC) = cos(b)*cos(c) + sin(b)*sin(c)*dot(u, v) -- multiply out: u and v are at right angles to OA
    dot(u, v) = cos(A) -- the angle between the tangents is the angle of the triangle
    dot(OB, OC) = cos(a) -- the side a is the arc between two unit vectors
    cos(a) = cos(b)*cos(c) + sin(b)*sin(c)*cos(A) -- put the last three together; any vertex may be called A
""")

theorems.sine_rule.derive("""
    cos(A) = (cos(a) - cos(b)*cos(c))/(sin(b)*sin(c)) -- the cosine rule, solved for the angle
    sin(A)**2 = (sin(b)**2*sin(c)**2 - (cos(a) - cos(b)*cos(c))**2)/(sin(b)**2*sin(c)**2)
        -- take its square from 1
    sin(A)/sin(a) = sqrt(1 - cos(a)**2 - cos(b)**2 - cos(c)**2 + 2*cos(a)*cos(b)*cos(c))
        /(sin(a)*sin(b)*sin(c)) -- multiply out and take the root; every sine here is positive
    sin(a)/sin(A) = sin(b)/sin(B) = sin(c)/sin(C) -- that quantity is the same for all three sides
""")

theorems.five_part_rule.derive("""
    sin(c)*sin(a)*cos(B) = cos(b) - cos(c)*cos(a) -- the cosine rule for the side b
    sin(c)*sin(a)*cos(B) = cos(b) - cos(c)*(cos(b)*cos(c) + sin(b)*sin(c)*cos(A))
        -- put in the cosine rule for the side a
    sin(c)*sin(a)*cos(B) = cos(b)*sin(c)**2 - sin(b)*sin(c)*cos(c)*cos(A) -- gather the terms in cos b
    sin(a)*cos(B) = cos(b)*sin(c) - sin(b)*cos(c)*cos(A) -- divide by sin c
""")

theorems.cotangent_rule.derive("""
    sin(a)*cos(B) = cos(b)*sin(c) - sin(b)*cos(c)*cos(A) -- the five-part rule
    sin(a) = sin(b)*sin(A)/sin(B) -- the sine rule
    sin(b)*sin(A)*cot(B) = cos(b)*sin(c) - sin(b)*cos(c)*cos(A) -- use it to be rid of the side a
    cos(c)*cos(A) = cot(b)*sin(c) - cot(B)*sin(A) -- divide by sin b
""")

_POLAR = """
    let a_1 = pi - A -- a side of the polar triangle
    let b_1 = pi - B -- its second side
    let c_1 = pi - C -- its third side
    let A_1 = pi - a -- its angle opposite the first side
"""

theorems.polar_cosine_rule.derive(f"""{_POLAR}
    cos(a_1) = cos(b_1)*cos(c_1) + sin(b_1)*sin(c_1)*cos(A_1) -- the cosine rule in the polar triangle
    cos(pi - A) = cos(pi - B)*cos(pi - C) + sin(pi - B)*sin(pi - C)*cos(pi - a) -- write in the supplements
    cos(A) = -cos(B)*cos(C) + sin(B)*sin(C)*cos(a) -- a supplement has the same sine and the opposite cosine
""")

theorems.polar_five_part_rule.derive(f"""{_POLAR}
    let B_1 = pi - b -- its angle opposite the second side
    sin(a_1)*cos(B_1) = cos(b_1)*sin(c_1) - sin(b_1)*cos(c_1)*cos(A_1)
        -- the five-part rule in the polar triangle
    -sin(A)*cos(b) = -cos(B)*sin(C) - sin(B)*cos(C)*cos(a)
        -- a supplement has the same sine and the opposite cosine
    sin(A)*cos(b) = cos(B)*sin(C) + sin(B)*cos(C)*cos(a) -- change the signs
""")

theorems.right_triangle_rules.derive("""
    cos(A) = 0 -- A is a right angle
    cos(a) = cos(b)*cos(c) -- so the cosine rule loses its second term
    sin(b) = sin(a)*sin(B) -- the sine rule, with sin A = 1
    sin(a)*cos(C) = cos(c)*sin(b) -- the five-part rule
    tan(b) = tan(a)*cos(C) -- divide that by cos a = cos b cos c
    cos(B) = cos(b)*sin(C) -- the cosine rule for the angle B
    tan(b) = sin(c)*tan(B) -- the cotangent rule
    cos(a) = cot(B)*cot(C) -- the cosine rule for the angle A; the other four exchange B and C
""")

theorems.auxiliary_angle.derive("""
    vector(m*sin(q), m*cos(q)) = vector(sin(b)*cos(A), cos(b)) -- m and q are polar coordinates of this pair
    tan(q) = tan(b)*cos(A) -- divide the one by the other
    cos(a) = m*cos(q)*cos(c) + m*sin(q)*sin(c) = m*cos(c - q) -- put them into the cosine rule
    sin(a)*cos(B) = m*cos(q)*sin(c) - m*sin(q)*cos(c) = m*sin(c - q) -- and into the five-part rule
    sin(a)*sin(B) = sin(b)*sin(A) = m*sin(q)*tan(A) -- and into the sine rule
    tan(B) = tan(A)*sin(q)/sin(c - q) -- divide the last by the one before
    tan(a) = tan(c - q)/cos(B) -- divide the five-part rule by the cosine rule
""")

theorems.half_angles.derive("""
    cos(A) = (cos(a) - cos(b)*cos(c))/(sin(b)*sin(c)) -- the cosine rule, solved for the angle
    2*sin(A/2)**2 = 1 - cos(A) = (cos(b - c) - cos(a))/(sin(b)*sin(c)) -- take it from 1
    2*cos(A/2)**2 = 1 + cos(A) = (cos(a) - cos(b + c))/(sin(b)*sin(c)) -- add it to 1
    sin(A/2) = sqrt(sin(p - b)*sin(p - c)/(sin(b)*sin(c)))
        -- a difference of cosines is a product of sines, and A/2 is acute
    cos(A/2) = sqrt(sin(p)*sin(p - a)/(sin(b)*sin(c))) -- likewise
    tan(A/2) = sqrt(sin(p - b)*sin(p - c)/(sin(p)*sin(p - a))) -- divide the one by the other
""")

theorems.delambre.derive("""
    sin((A + B)/2) = sin(A/2)*cos(B/2) + cos(A/2)*sin(B/2) -- the addition theorem
    sin(A/2)*cos(B/2) = sin(p - b)/sin(c)*sqrt(sin(p)*sin(p - c)/(sin(a)*sin(b))) = sin(p - b)/sin(c)*cos(C/2)
        -- multiply two half-angle formulas; the root that is left is a third
    cos(A/2)*sin(B/2) = sin(p - a)/sin(c)*cos(C/2) -- the same, with A and B exchanged
    sin((A + B)/2) = (sin(p - b) + sin(p - a))/sin(c)*cos(C/2) -- add the two
    sin(p - b) + sin(p - a) = 2*sin(c/2)*cos((a - b)/2) -- a sum of sines is a product
    sin((A + B)/2)*cos(c/2) = cos(C/2)*cos((a - b)/2) -- cancel 2 sin(c/2) from sin c: the first analogy
    sin((A - B)/2)*sin(c/2) = cos(C/2)*sin((a - b)/2) -- subtracting instead of adding gives the second
    cos(A/2)*cos(B/2) = sin(p)/sin(c)*sin(C/2) -- the half-angle formulas again, for two cosines
    sin(A/2)*sin(B/2) = sin(p - c)/sin(c)*sin(C/2) -- and for two sines
    cos((A + B)/2)*cos(c/2) = sin(C/2)*cos((a + b)/2) -- their difference gives the third
    cos((A - B)/2)*sin(c/2) = sin(C/2)*sin((a + b)/2) -- and their sum the fourth
""")

theorems.napier.derive("""
    sin((A + B)/2)*cos(c/2) = cos(C/2)*cos((a - b)/2) -- Delambre's first analogy
    cos((A + B)/2)*cos(c/2) = sin(C/2)*cos((a + b)/2) -- his third
    tan((A + B)/2) = cot(C/2)*cos((a - b)/2)/cos((a + b)/2) -- divide the first by the third: c drops out
    sin((A - B)/2)*sin(c/2) = cos(C/2)*sin((a - b)/2) -- his second
    cos((A - B)/2)*sin(c/2) = sin(C/2)*sin((a + b)/2) -- his fourth
    tan((A - B)/2) = cot(C/2)*sin((a - b)/2)/sin((a + b)/2) -- divide the second by the fourth
    tan((a + b)/2) = tan(c/2)*cos((A - B)/2)/cos((A + B)/2) -- divide the fourth by the third: C drops out
    tan((a - b)/2) = tan(c/2)*sin((A - B)/2)/sin((A + B)/2) -- divide the second by the first
""")

theorems.differentials.derive("""
    -sin(a)*d(a) = (cos(b)*sin(c)*cos(A) - sin(b)*cos(c))*d(b) + (sin(b)*cos(c)*cos(A) - cos(b)*sin(c))*d(c)
        - sin(b)*sin(c)*sin(A)*d(A) -- differentiate the cosine rule
    sin(a)*d(a) = sin(a)*cos(C)*d(b) + sin(a)*cos(B)*d(c) + sin(b)*sin(c)*sin(A)*d(A)
        -- each bracket is a five-part rule
    d(a) = cos(C)*d(b) + cos(B)*d(c) + sin(c)*sin(B)*d(A) -- divide by sin a, and use the sine rule
    d(A) = -cos(c)*d(B) - cos(b)*d(C) + sin(b)*sin(C)*d(a) -- the same relation in the polar triangle
    cot(a)*d(a) - cot(A)*d(A) = cot(b)*d(b) - cot(B)*d(B) -- differentiate the logarithm of the sine rule
    sin(B)*d(a) = cos(c)*sin(A)*d(b) + sin(a)*cos(B)*d(C) + sin(c)*d(A)
        -- eliminate dc between the first relation and its like for the side c
""")

theorems.excess_formulas.derive("""
    let E = A + B + C - pi -- the spherical excess
    tan(E/4) = (sin((A + B)/2) - cos(C/2))/(cos((A + B)/2) + sin(C/2))
        -- a difference of sines over a sum of cosines, of (A + B)/2 and (π − C)/2
    tan(E/4) = (cos((a - b)/2) - cos(c/2))/(cos((a + b)/2) + cos(c/2))*cot(C/2) -- by Delambre's analogies
    tan(E/4) = sin((p - a)/2)*sin((p - b)/2)/(cos(p/2)*cos((p - c)/2))*cot(C/2) -- turn the sums into products
    cot(C/2) = sqrt(sin(p)*sin(p - c)/(sin(p - a)*sin(p - b))) -- the half-angle formula
    tan(E/4) = sqrt(tan(p/2)*tan((p - a)/2)*tan((p - b)/2)*tan((p - c)/2))
        -- halve the angles under the root, and cancel: L'Huilier's formula
    tan(E/2) = tan(b/2)*tan(c/2)*sin(A)/(1 + tan(b/2)*tan(c/2)*cos(A))
        -- the addition theorem, with Napier's analogy for tan((B + C)/2), gives the second form
""")

theorems.half_sides.derive("""
    let P = (A + B + C)/2 -- half the sum of the angles
    cos(a) = (cos(A) + cos(B)*cos(C))/(sin(B)*sin(C)) -- the cosine rule for angles, solved for the side
    2*sin(a/2)**2 = -(cos(A) + cos(B + C))/(sin(B)*sin(C)) = -2*cos(P)*cos(P - A)/(sin(B)*sin(C))
        -- take it from 1; a sum of cosines is a product
    2*cos(a/2)**2 = (cos(A) + cos(B - C))/(sin(B)*sin(C)) = 2*cos(P - B)*cos(P - C)/(sin(B)*sin(C))
        -- add it to 1
    tan(a/2)**2 = -cos(P)*cos(P - A)/(cos(P - B)*cos(P - C)) -- divide the one by the other
""")
