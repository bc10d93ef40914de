"""The one way in to the pictures, which need Matplotlib."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..._arrays import whole
from ..._arrays.checks import one_site
from ..._data import extras
from ..._files import saving
from .._lunar import LunarEclipse
from .._passages.limits import OccultationPath
from .._passages.occultations import Occultation
from .._passages.transits import Transit
from .._solar.eclipse import SolarEclipse
from .regions import Region, box_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@whole()
def draw(
    event: SolarEclipse | LunarEclipse | Transit | Occultation | OccultationPath,
    path: str | PathLike[str] | None = None,
    *,
    site: tuple[float, ...] | None = None,
    region: Region | None = None,
) -> "Figure":
    """The event's page as a Matplotlib figure, saved as PNG, PDF, SVG or JPEG if a path is given.

    A site is marked on the map, and for a solar eclipse the discs are drawn as it sees them. `region` zooms
    the map, and adds more cities. It is a name of a continent, "site" for the site's surroundings, text such
    as "35,-10,45,5" in degrees, or a tuple in radians: the southern, western, northern and eastern edges.
    """
    if path is not None:
        saving.require_place(Path(path))
    extras.require("plot", "a picture")
    from matplotlib.figure import Figure

    from .limits import draw_occultation_path
    from .passages import draw_lunar, draw_occultation, draw_transit
    from .solar import draw_solar

    painters: dict[type, Any] = {
        SolarEclipse: draw_solar,
        LunarEclipse: draw_lunar,
        Transit: draw_transit,
        Occultation: draw_occultation,
        OccultationPath: draw_occultation_path,
    }
    if type(event) not in painters:
        raise TypeError(f"there is a picture of an eclipse, a transit or an occultation, not of {event!r}")
    figure, place = Figure(layout="constrained"), None if site is None else one_site(*site)
    painters[type(event)](figure, event, place, box_of(region, place))
    if path is not None:
        saving.save_figure(figure, Path(path), dpi=200)
    return figure
