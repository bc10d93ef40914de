"""The one door through which arguments enter a public function. The kernels have their own.

Behind it a function sees numbers, lists of numbers and NumPy's arrays of doubles or integers, and no others.
What each parameter takes is declared by its annotation, such as `ArrayLike` or `Latitudes`.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import wraps
from typing import Any, TypeAlias, TypeVar

from . import points
from .parameters import ANYTHING, Latitudes, Parameter, parameters_of

__all__ = ["Latitudes", "pointwise", "whole"]

_Callable = TypeVar("_Callable", bound=Callable[..., Any])
_Key: TypeAlias = int | str


def pointwise(*, takes_nan: bool = True, **axes: int | None) -> Callable[[_Callable], _Callable]:
    """For a function whose arrays broadcast. Masks, labels and Dask's laziness carry over to its results.

    `axes` tells how many last axes of an argument make one point, such as 1 for vectors, or with None that it
    is taken whole. A masked point goes in as NaN, or without `takes_nan` is left out.
    """
    return lambda function: _guarded(function, parameters_of(function, axes), takes_nan)


def whole(*, sizes: bool = True) -> Callable[[_Callable], _Callable]:
    """For a class, or a function that combines its points or takes just one. It refuses masked values.

    Without `sizes`, the function itself tells one number from many.
    """

    def decorated(function: Any) -> Any:
        if not isinstance(function, type):
            return _guarded(function, parameters_of(function, None, sizes=sizes), True)
        function.__init__ = decorated(function.__init__)  # type: ignore[misc]
        return function

    return decorated


def _guarded(function: _Callable, parameters: Mapping[_Key, Parameter], takes_nan: bool) -> Any:
    positional = [parameter for key, parameter in parameters.items() if isinstance(key, int)]
    any_other = parameters.get("**", ANYTHING)

    def call(function: Callable[..., Any], given: Mapping[_Key, Any]) -> Any:
        named = {key: value for key, value in given.items() if isinstance(key, str)}
        return function(*(value for key, value in given.items() if isinstance(key, int)), **named)

    def converted(args: tuple[Any, ...], kwargs: dict[str, Any]) -> points.Points:
        given: list[tuple[_Key, Any]] = [*enumerate(args), *kwargs.items()]
        taken = {
            key: (parameters.get(key) or replace(any_other, name=str(key))).converted(value)
            for key, value in given
        }
        found = points.among(taken, parameters)
        found.require_broadcast()
        return found

    def carefully(args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        found = converted(args, kwargs)
        if carrier := found.carrier(takes_nan):
            return carrier(lambda *arrays: call(guarded, found.replaced(arrays)))
        return call(function, found.given)

    @wraps(function)
    def guarded(*args: Any, **kwargs: Any) -> Any:
        for parameter, value in zip(positional, args):  # noqa: B905 (`strict` would slow every call)
            if type(value) not in parameter.usual and not parameter.accepts(value):
                return carefully(args, kwargs)
        for name, value in kwargs.items():
            parameter = parameters.get(name, any_other)
            if type(value) not in parameter.usual and not parameter.accepts(value):
                return carefully(args, kwargs)
        try:
            return function(*args, **kwargs)
        except ValueError:
            # For ragged lists and shapes that do not broadcast, NumPy's own message names no argument.
            converted(args, kwargs)
            raise

    guarded._parameters = parameters  # type: ignore[attr-defined]
    return guarded
