"""Formulas are plain Excel text, with no leading equals sign. These keep a blank cell from being taken for zero."""


def blank_without(formula: str, *cells: str) -> str:
    """The formula, or a blank while any of these cells is blank."""
    if len(cells) == 1:
        return f'IF({cells[0]}="","",{formula})'
    return f'IF(COUNT({",".join(cells)})<{len(cells)},"",{formula})'


def kept_blank(cell: str) -> str:
    """A reference that stays blank when the cell is, where a bare one would give zero."""
    return blank_without(cell, cell)
