"""Directions and rotations: the first principles that the settings are built from."""

from sympy import Expr, ImmutableMatrix, acos, atan2, cos, sin, sqrt


def vector(*components: Expr) -> ImmutableMatrix:
    return ImmutableMatrix(components)


def unit_vector(longitude: Expr, latitude: Expr) -> ImmutableMatrix:
    return vector(cos(latitude) * cos(longitude), cos(latitude) * sin(longitude), sin(latitude))


def length(v: ImmutableMatrix) -> Expr:
    return sqrt(v.dot(v))


def turn_axes(axis: str, angle: Expr) -> ImmutableMatrix:
    """What gives a vector's components once the axes have turned anticlockwise about one of them."""
    c, s = cos(angle), sin(angle)
    rows = {
        "x": [[1, 0, 0], [0, c, s], [0, -s, c]],
        "y": [[c, 0, -s], [0, 1, 0], [s, 0, c]],
        "z": [[c, s, 0], [-s, c, 0], [0, 0, 1]],
    }
    return ImmutableMatrix(rows[axis])


def arc(start: ImmutableMatrix, end: ImmutableMatrix) -> Expr:
    """The great-circle distance between two unit vectors."""
    return acos(start.dot(end), evaluate=False)


def _heading(start: ImmutableMatrix, end: ImmutableMatrix) -> ImmutableMatrix:
    """The tangent at `start` to the great circle that leads to `end`."""
    return end - start.dot(end) * start


def corner(vertex: ImmutableMatrix, first: ImmutableMatrix, second: ImmutableMatrix) -> Expr:
    """The angle at a vertex between the great circles to two other points."""
    u, v = _heading(vertex, first), _heading(vertex, second)
    return acos(u.dot(v) / (length(u) * length(v)), evaluate=False)


def signed_corner(vertex: ImmutableMatrix, first: ImmutableMatrix, second: ImmutableMatrix) -> Expr:
    """The same angle, positive where it turns anticlockwise about the vertex from `first` to `second`."""
    along = _heading(vertex, first).dot(_heading(vertex, second))
    return atan2(vertex.dot(first.cross(second)), along, evaluate=False)
