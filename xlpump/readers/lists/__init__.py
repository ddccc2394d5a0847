"""Pump lists."""
