"""Surge in the discharge line of one path: a valve that closes, and pumps that trip."""
