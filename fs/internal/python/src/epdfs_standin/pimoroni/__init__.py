"""Stands in for inky."""
