"""From a body, an instant and a site to a direction: the Earth's orientation, ephemerides and light."""
