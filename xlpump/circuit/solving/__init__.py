"""Flows, pressures and the pumps' duties in one set of conditions. Nothing here judges them."""
