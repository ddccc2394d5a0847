"""A pump's test: its readings taken to the rated speed, and held to a guarantee or to the vendor's curve."""
