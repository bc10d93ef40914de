"""The one way in to the pictures, which need Matplotlib."""

from os import PathLike
from pathlib import Path
from typing import Any

from ..._arrays import whole
from ..._arrays.checks import one_site
from ..._data import extras
from ..._files import saving
from .._lunar import LunarEclipse
from .._passages.occultations import Occultation
from .._passages.transits import Transit
from .._solar.eclipse import SolarEclipse


@whole()
def draw(
    event: SolarEclipse | LunarEclipse | Transit | Occultation,
    path: str | PathLike[str] | None = None,
    *,
    site: tuple[float, ...] | None = None,
) -> Any:
    """The event's page as a Matplotlib figure, saved as PNG, PDF, SVG or JPEG if a path is given.

    A site is marked on the map, and for a solar eclipse the discs are drawn as it sees them.
    """
    if path is not None:
        saving.require_place(Path(path))
    extras.require("plot", "a picture")
    from matplotlib.figure import Figure

    from .passages import draw_lunar, draw_occultation, draw_transit
    from .solar import draw_solar

    painters: dict[type, Any] = {
        SolarEclipse: draw_solar,
        LunarEclipse: draw_lunar,
        Transit: draw_transit,
        Occultation: draw_occultation,
    }
    if type(event) not in painters:
        raise TypeError(f"there is a picture of an eclipse, a transit or an occultation, not of {event!r}")
    figure = Figure(layout="constrained")
    painters[type(event)](figure, event, None if site is None else one_site(*site))
    if path is not None:
        saving.save_figure(figure, Path(path), dpi=200)
    return figure
