"""Besselian elements and curves as files."""
