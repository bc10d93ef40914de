"""The Jacobians of the transformations, by differentiating the direction in the new frame."""

import itertools
from collections.abc import Callable, Iterator
from typing import Any

import sympy
from sympy import Expr, ImmutableMatrix, Symbol, cos, sin

from .. import d, equal, hypot, reals
from ..language.claims import Claim
from ..language.kernel import Kernel, matrix_of_rates
from ..language.theorem import Theorem
from ..language.vectors import unit_vector
from . import kernels, theorems
from .settings import ecliptic_axes


def _shortest(expression: Expr, angles: tuple[Symbol, ...]) -> Expr:
    """A polynomial in sines and cosines, less the terms that sin² + cos² = 1 cancels."""
    expanded, forms = sympy.expand(expression), []
    for choices in itertools.product(((sin, cos), (cos, sin)), repeat=len(angles)):
        squares = {old(x) ** 2: 1 - new(x) ** 2 for (old, new), x in zip(choices, angles, strict=True)}
        forms.append(sympy.factor_terms(sympy.expand(expanded.xreplace(squares))))
    return min(forms, key=sympy.count_ops)


def _jacobian(original: Kernel, axes: Callable[[Expr], ImmutableMatrix], differentials: Theorem) -> Kernel:
    """For a kernel that takes a longitude, a latitude and the angle by which `axes` turns."""
    name, arguments = f"{original.name}_jacobian", [argument.name for argument in original.arguments]
    results = [result.name for result in original.trace.results]
    rates = matrix_of_rates(name.title().replace("_", ""), results, arguments)

    def rows(*values: Expr) -> Any:
        angles = reals("longitude latitude turn")
        x, y, z = axes(angles[2]) * unit_vector(*angles[:2])
        by_longitude = [_shortest(x * y.diff(angle) - y * x.diff(angle), angles) for angle in angles]
        by_latitude = [z.diff(angle) for angle in angles]
        # The cosine of the new latitude, twice. Near a pole each rate needs the form that rounds as it does.
        radii = [hypot(by_latitude[1], by_longitude[1])] * 2 + [hypot(x, y)]
        entries = [rate / radius**2 for rate, radius in zip(by_longitude, radii, strict=True)]
        entries += [rate / radius for rate, radius in zip(by_latitude, radii, strict=True)]
        return rates(*(entry.xreplace(dict(zip(angles, values, strict=True))) for entry in entries))

    def claims(matrix: Any) -> Iterator[Claim]:
        for row, quantity in enumerate(original.quantities_found):
            yield equal(
                d(quantity), sum(matrix[3 * row + k] * d(given) for k, given in enumerate(original.given))
            )

    def instance(*values: Expr) -> dict[Symbol, Expr]:
        """Where the original finds the setting's own parameters, they are its results."""
        found = zip(original.quantities_found, original(*values), strict=True)
        return {x: value for x, value in found if original.setting and x in original.setting.ranges}

    rows.__module__ = __name__
    summary = (
        f"The partial derivatives of `{original.name}`. They grow without bound at the new frame's poles."
    )
    return Kernel(
        rows,
        name,
        summary,
        original.arguments,
        original.setting,
        original.given,
        claims,
        (differentials,),
        original.cites,
        instance=instance,
    )


equatorial_to_horizontal_jacobian = _jacobian(
    kernels.equatorial_to_horizontal, kernels.compass_axes, theorems.horizontal_differentials
)
horizontal_to_equatorial_jacobian = _jacobian(
    kernels.horizontal_to_equatorial,
    lambda angle: kernels.compass_axes(angle).T,
    theorems.horizontal_differentials,
)
equatorial_to_ecliptic_jacobian = _jacobian(
    kernels.equatorial_to_ecliptic, ecliptic_axes, theorems.ecliptic_differentials
)
ecliptic_to_equatorial_jacobian = _jacobian(
    kernels.ecliptic_to_equatorial, lambda angle: ecliptic_axes(angle).T, theorems.ecliptic_differentials
)
