"""Vendors' pump curves."""
