"""Native Excel charts."""

from typing import Any

from openpyxl.chart import BarChart, ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.label import DataLabel, DataLabelList
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series as BarSeries
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import (
    CharacterProperties,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
    RichTextProperties,
)

from xlpump.sheets.layout import Chart, Series
from xlpump.xlsx.address import Area

# The accent, its opposite, and then Okabe and Ito's palette, which stays distinct in colour blindness.
COLOURS = ("1F3864", "C55A11", "000000", "009E73", "CC79A7", "E69F00", "56B4E9", "999999")
_DASHES: dict[str, Any] = {"line": "solid", "dashed": "dash", "dotted": "sysDot"}
_MARKERS: tuple[Any, ...] = ("circle", "square", "diamond", "triangle")


def _font(size: int, bold: bool = False, words: str = "", upright: bool = False, colour: str = "") -> RichText:
    font = CharacterProperties(sz=size * 100, b=bold, solidFill=colour or None)
    paragraph = Paragraph(pPr=ParagraphProperties(defRPr=font), r=[RegularTextRun(font, words)] if words else None)
    if not words:
        paragraph.r = []
    return RichText(RichTextProperties(rot=-5_400_000, vert="horz") if upright else None, p=[paragraph])


def _axis_title(title: Area | str, upright: bool) -> Title:
    if isinstance(title, str):
        return Title(tx=Text(rich=_font(9, words=title, upright=upright)), overlay=False)
    return Title(tx=Text(strRef=StrRef(str(title))), overlay=False, txPr=_font(9, upright=upright))


def _curve(series: Series, points_before: int) -> XYSeries:
    colour = COLOURS[series.colour % len(COLOURS)]
    drawn = XYSeries(xVal=AxDataSource(NumRef(str(series.x))), yVal=NumDataSource(NumRef(str(series.y))), smooth=False)
    if series.look in ("point", "dots"):
        is_one = series.look == "point"
        drawn.marker = Marker(
            _MARKERS[points_before % len(_MARKERS)] if is_one else "circle",
            8 if is_one else 4,
            GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour)),
        )
        drawn.spPr = GraphicalProperties(solidFill=colour, ln=LineProperties(noFill=True))
    else:
        drawn.marker = Marker("none")
        dash = _DASHES[series.look]
        drawn.spPr = GraphicalProperties(
            ln=LineProperties(w=22_225 if dash == "solid" else 15_875, solidFill=colour, prstDash=dash)
        )
    if series.label:
        point, side = series.label
        hidden = dict.fromkeys(("showLegendKey", "showVal", "showCatName", "showPercent", "showBubbleSize"), False)
        words = _font(8, colour=colour)
        named = DataLabel(point, dLblPos=side, showSerName=True, txPr=words, **hidden)
        drawn.dLbls = DataLabelList([named], showSerName=False, **hidden)
    return drawn


def _bars(series: Series) -> BarSeries:
    fill = GraphicalProperties(solidFill=COLOURS[series.colour % len(COLOURS)])
    return BarSeries(
        cat=AxDataSource(strRef=StrRef(str(series.x))),
        val=NumDataSource(NumRef(str(series.y))),
        spPr=fill,
        invertIfNegative=False,
    )


def add_chart(sheet: Any, spec: Chart) -> None:
    chart: Any = BarChart(gapWidth=60) if spec.bars else ScatterChart(scatterStyle="lineMarker")
    for index, series in enumerate(spec.series):
        drawn = (
            _bars(series) if spec.bars else _curve(series, sum(each.look == "point" for each in spec.series[:index]))
        )
        drawn.tx, drawn.idx, drawn.order = SeriesLabel(strRef=StrRef(str(series.title))), index, index
        chart.series.append(drawn)
    # Excel's reading of openpyxl's defaults hides the axes, rounds the frame and lays titles over the plot.
    chart.title = Title(tx=Text(rich=_font(10, True, spec.title)), overlay=False) if spec.title else None
    if not spec.title:  # it stands under a heading, with no frame
        chart.graphical_properties = GraphicalProperties(ln=LineProperties(noFill=True))
    chart.roundedCorners = chart.varyColors = False
    chart.legend.position, chart.legend.overlay, chart.legend.txPr = "b", False, _font(8)
    if spec.live:
        chart.x_axis.scaling.min = 0
        chart.y_axis.scaling.max = 1 if spec.y_digits.endswith("%") else None
    if len(spec.series) == 1 or spec.live:
        chart.legend = None
    for axis, title, position in ((chart.x_axis, spec.x_title, "b"), (chart.y_axis, spec.y_title, "l")):
        axis.title, axis.axPos, axis.delete, axis.txPr = (
            _axis_title(title, position == "l"),
            position,
            False,
            _font(8),
        )
        axis.tickLblPos = "low"
        axis.number_format = spec.y_digits if position == "l" else "General"
        axis.numFmt.sourceLinked = False
        if axis.majorGridlines:
            axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E0E0E0"))
    if spec.bars:
        chart.y_axis.scaling.min = 0
    (top, left), (bottom, right) = spec.place.first, spec.place.last
    chart.anchor = TwoCellAnchor(_from=AnchorMarker(left - 1, 0, top - 1, 0), to=AnchorMarker(right, 0, bottom, 0))
    sheet.add_chart(chart)
