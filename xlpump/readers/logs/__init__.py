"""Duty tables and loggers' exports."""
