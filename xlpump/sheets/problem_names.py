"""The names of the cells in which a live workbook says what is wrong."""

PROBLEM = "input_problem"  # the first refused input with its place, for programs
TROUBLE = "input_trouble"  # all that is refused or still needed, for people
COPY_NOTICE = "copy_notice"  # blank, but in a copy with values only
