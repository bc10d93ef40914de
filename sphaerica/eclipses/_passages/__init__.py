"""One body before another, searched on the ephemeris itself: transits, occultations and satellites."""
