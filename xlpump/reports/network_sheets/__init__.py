"""The sheets that only a network has."""
