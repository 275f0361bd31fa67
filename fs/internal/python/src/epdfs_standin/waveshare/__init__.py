"""Stands in for waveshare_epd."""
