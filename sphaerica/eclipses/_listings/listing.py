"""What all listings share: the period that is searched, and the ways to show what was found."""

import datetime
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from ..._arrays.checks import one_site
from ...ephemeris import Ephemeris
from ...sky._places import Where, site_of
from ...sky._zones import Zone, zone_of
from .._pictures.pages import draw
from .._pictures.regions import Region
from .._when import When, first_after
from .tables import CONTACT_COLUMNS, Row, Summary, Table, table_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_Event = TypeVar("_Event")


class Period(NamedTuple):
    """Which events are wanted: the one on a `day`, the first `after` a date, or all in a `span` of two dates.

    Give one of the three. In a span, a year, a month or a day counts whole.
    """

    day: When | None = None
    after: When | None = None
    span: tuple[When, When] | None = None

    def _checked(self) -> "Period":
        if sum(part is not None for part in self) != 1:
            raise ValueError("a period is one of a day, a date to search after, and a span")
        return self

    def _events(
        self,
        on_day: Callable[[Any], _Event],
        between: Callable[[Any, Any], list[_Event]],
        source: Ephemeris,
        what: str,
    ) -> list[_Event]:
        day, after, span = self._checked()
        if span is not None:
            return between(*span)
        return [on_day(day) if after is None else first_after(after, between, source, what)]


class Observing(NamedTuple):
    """The site, as numbers and as it was given, and the zone of the local times."""

    site: tuple[float, float, float] | None
    named: str
    zone: datetime.tzinfo | None

    @staticmethod
    def of(site: Where | None, zone: Zone) -> "Observing":
        place = None if site is None else one_site(*site_of(site))
        return Observing(place, site if isinstance(site, str) else "", zone_of(zone))


@dataclass(frozen=True)
class Listing(ABC):
    """The `events` that a request found, as tables, in words and as a picture. `source` names the ephemeris.

    `is_span` tells whether all the events of a span were asked for, and not one.
    """

    events: Sequence[Any]
    is_span: bool
    source: str
    _from: Observing

    @property
    @abstractmethod
    def _nothing(self) -> str: ...

    @abstractmethod
    def _contacts(self, event: Any) -> list[Row]: ...

    @abstractmethod
    def table(self, *, numbered: bool = True) -> Table:
        """A row for each event. Without `numbered`, the Canon's numbers, which take time, are empty."""

    @abstractmethod
    def summary(self) -> Summary:
        """The one event in words. If there are more or none, it raises ValueError."""

    def contacts(self) -> Table:
        """A row for each contact of each event, in order of time."""
        return self._table([row for event in self.events for row in self._contacts(event)], CONTACT_COLUMNS)

    def draw(self, path: str | PathLike[str] | None = None, *, region: Region | None = None) -> "Figure":
        """The picture of the one event, as `draw` makes it, with the site marked."""
        return draw(self._only("a map"), path, site=self._from.site, region=region)

    def _table(self, rows: Sequence[Row], columns: Sequence[str], omit: Sequence[str] = ()) -> Table:
        return table_of(rows, columns, self._from.zone, self._nothing, omit)

    def _only(self, purpose: str) -> Any:
        if not self.events:
            raise ValueError(f"no event meets the request, so {purpose} has nothing to show")
        if (count := len(self.events)) > 1:
            raise ValueError(
                f"{purpose} takes one event, and there are {count} here:"
                f" give a date, such as {self.events[0].date}"
            )
        return self.events[0]

    def _basis(self, event: Any) -> dict[str, str]:
        return {"ΔT": f"{event.delta_t:.2f} s", "from": self.source}
