"""The list of functions that may be calculated. tests/xlsx/test_trusted_formulas.py holds each to LibreOffice.

The functions of single values in scalars.py are on it too.
"""

import re
from functools import cache

# What each argument takes, as a pattern whose last group repeats:
#   v  one value
#   n  one number
#   e  one height or width
#   c  one criterion
#   r  a range as it is; a sum in it is worked on arrays only in an array formula
#   a  an array, in any formula
#   =  whatever is wanted of the result
_SIGNATURES = {
    "(r)": "SUM MIN MAX AVERAGE COUNT COUNTA PRODUCT MEDIAN SUMSQ STDEV STDEV.S AND OR COUNTBLANK CONCAT",
    "(a)": "SUMPRODUCT SUMXMY2 SLOPE INTERCEPT",
    "(n)": "PMT PV FV SEQUENCE",
    "v(a)": "LOOKUP FORECAST FORECAST.LINEAR",
    "v(r)": "NPV SUBTOTAL",
    "vv(r)": "TEXTJOIN",
    "r(v)": "INDEX LARGE SMALL",
    "rvv(e)": "OFFSET",
    "vr(v)": "VLOOKUP HLOOKUP MATCH XMATCH",
    "vaa(v)": "XLOOKUP",
    "rc(r)": "SUMIF AVERAGEIF",
    "r(rc)": "SUMIFS AVERAGEIFS MAXIFS MINIFS",
    "(rc)": "COUNTIF COUNTIFS",
    "v(=)": "IF CHOOSE",
    "(=)": "IFERROR IFNA",
}
SIGNATURES = {name: pattern for pattern, names in _SIGNATURES.items() for name in names.split()}
# Those that are worked out from the formula alone.
REWRITTEN = ("ROW", "COLUMN", "ROWS", "COLUMNS", "LET", "SINGLE", "ANCHORARRAY")
GIVE_RANGES = ("INDEX", "OFFSET", "XLOOKUP", "SEQUENCE")
# For each conditional function, the place of its values among the arguments.
VALUES_AT = {"SUMIF": 2, "AVERAGEIF": 2, "SUMIFS": 0, "AVERAGEIFS": 0, "MAXIFS": 0, "MINIFS": 0}
# For each look-up, the place of the argument that is 0 for an exact match.
EXACT_AT = {"VLOOKUP": 3, "HLOOKUP": 3, "MATCH": 2}
# For each newer look-up, the place of the argument that is 0 or left out for an exact match.
MODE_AT = {"XLOOKUP": 4, "XMATCH": 2}
# The place of the argument that can ask for a binary search.
SEARCH_AT = {"XLOOKUP": 5, "XMATCH": 3}
SUBTOTALS = {1: "AVERAGE", 2: "COUNT", 3: "COUNTA", 4: "MAX", 5: "MIN", 6: "PRODUCT", 7: "STDEV", 9: "SUM"}


@cache
def wants(function: str, count: int) -> str:
    first, repeated = re.findall(r"(.*)\((.*)\)", SIGNATURES[function])[0]
    return (first + repeated * count)[:count]
