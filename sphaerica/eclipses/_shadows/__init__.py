"""What every eclipse is made of: the cones, their elements, the lunations, and a site on the Earth."""
