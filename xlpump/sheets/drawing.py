"""Drawings made of Excel's own shapes, which stay sharp and can be edited."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from xlpump.xlsx import xml
from xlpump.xlsx.address import Area

_EMU = 9525  # in a pixel
_OFFICE = "http://schemas.openxmlformats.org"
Corners = Sequence[tuple[float, float]]


class Outline(NamedTuple):
    """A line through some points, in pixels. With a fill it is closed."""

    points: Corners
    colour: str = "000000"
    fill: str = ""
    width: float = 1.25
    dashed: bool = False


class Box(NamedTuple):
    """One of Excel's own shapes, or with no `shape` just its text, whose first line is bold."""

    left: float
    top: float
    width: float
    height: float
    shape: str = ""
    colour: str = "000000"
    fill: str = ""
    text: Sequence[str] = ()
    anchor: str = "t"  # t, ctr or b


Shape = Outline | Box


class Drawing(NamedTuple):
    place: Area
    width: float
    height: float
    shapes: Sequence[Shape]
    frame: str = "B4BAC4"  # its colour


def _frame(left: float, top: float, width: float, height: float, more: str = "") -> str:
    x, y, cx, cy = (round(each * _EMU) for each in (left, top, width, height))
    return f'<a:xfrm><a:off x="{x}" y="{y}"/><a:ext cx="{cx}" cy="{cy}"/>{more}</a:xfrm>'


def _paint(colour: str) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour}"/></a:solidFill>' if colour else "<a:noFill/>"


def _outline(shape: Outline) -> str:
    xs, ys = zip(*shape.points, strict=True)
    left, top = min(xs), min(ys)
    # A path with no width or no height has no scale.
    width, height = max(max(xs) - left, 0.01), max(max(ys) - top, 0.01)
    first, *rest = (f'<a:pt x="{round((x - left) * _EMU)}" y="{round((y - top) * _EMU)}"/>' for x, y in shape.points)
    steps = f"<a:moveTo>{first}</a:moveTo>" + "".join(f"<a:lnTo>{point}</a:lnTo>" for point in rest)
    if shape.fill:
        steps += "<a:close/>"
    path = f'<a:path w="{round(width * _EMU)}" h="{round(height * _EMU)}">{steps}</a:path>'
    dash = '<a:prstDash val="dash"/>' if shape.dashed else ""
    return (
        f"<xdr:spPr>{_frame(left, top, width, height)}<a:custGeom><a:avLst/><a:gdLst/><a:ahLst/><a:cxnLst/>"
        f'<a:rect l="0" t="0" r="r" b="b"/><a:pathLst>{path}</a:pathLst></a:custGeom>{_paint(shape.fill)}'
        f'<a:ln w="{round(shape.width * 12_700)}">{_paint(shape.colour)}{dash}</a:ln></xdr:spPr>'
    )


def _box(shape: Box) -> str:
    lines = "".join(
        f'<a:p><a:pPr algn="ctr"/><a:r><a:rPr lang="en-US" sz="900" b="{int(not number)}">{_paint(shape.colour)}'
        f'<a:latin typeface="Arial"/></a:rPr><a:t>{xml.escape(line)}</a:t></a:r></a:p>'
        for number, line in enumerate("".join(filter(str.isprintable, line)) for line in shape.text)
    )
    outline = shape.colour if shape.shape else ""
    body = f'<a:bodyPr wrap="square" lIns="0" tIns="0" rIns="0" bIns="0" anchor="{shape.anchor}"/><a:lstStyle/>'
    return (
        f'<xdr:spPr>{_frame(*shape[:4])}<a:prstGeom prst="{shape.shape or "rect"}"><a:avLst/></a:prstGeom>'
        f'{_paint(shape.fill)}<a:ln w="15875">{_paint(outline)}</a:ln></xdr:spPr>'
    ) + (f"<xdr:txBody>{body}{lines}</xdr:txBody>" if lines else "")


def _anchored(drawing: Drawing, first_id: int) -> str:
    """As one group that fills its cells, so that its parts keep together however wide those are drawn."""
    # The frame gives the group its extent in programs that take that from its members.
    members = [Box(0, 0, drawing.width, drawing.height, "rect", drawing.frame), *drawing.shapes]
    shapes = "".join(
        f'<xdr:sp><xdr:nvSpPr><xdr:cNvPr id="{number}" name="Shape {number}"/><xdr:cNvSpPr/></xdr:nvSpPr>'
        f"{_outline(shape) if isinstance(shape, Outline) else _box(shape)}</xdr:sp>"
        for number, shape in enumerate(members, first_id + 1)
    )
    (top, left), (bottom, right) = drawing.place.first, drawing.place.last
    ends = "".join(
        f"<xdr:{end}><xdr:col>{column}</xdr:col><xdr:colOff>0</xdr:colOff><xdr:row>{row}</xdr:row>"
        f"<xdr:rowOff>0</xdr:rowOff></xdr:{end}>"
        for end, column, row in (("from", left - 1, top - 1), ("to", right, bottom))
    )
    own = f'<a:chOff x="0" y="0"/><a:chExt cx="{round(drawing.width * _EMU)}" cy="{round(drawing.height * _EMU)}"/>'
    return (
        f'<xdr:twoCellAnchor>{ends}<xdr:grpSp><xdr:nvGrpSpPr><xdr:cNvPr id="{first_id}" name="Sketch {first_id}"/>'
        f"<xdr:cNvGrpSpPr/></xdr:nvGrpSpPr><xdr:grpSpPr>{_frame(0, 0, drawing.width, drawing.height, own)}"
        f"</xdr:grpSpPr>{shapes}</xdr:grpSp><xdr:clientData/></xdr:twoCellAnchor>"
    )


def add_drawings(parts: dict[str, bytes], sheet_part: str, drawings: Sequence[Drawing]) -> None:
    """To one of our own sheets."""
    folder, _, sheet = sheet_part.rpartition("/")
    name, anchors, first_id = f"xl/drawings/of-{sheet}", [], 100  # after any charts
    for drawing in drawings:
        anchors.append(_anchored(drawing, first_id))
        first_id += len(drawing.shapes) + 2
    spaces = f'xmlns:xdr="{_OFFICE}/drawingml/2006/spreadsheetDrawing" xmlns:a="{_OFFICE}/drawingml/2006/main"'
    if charts := re.search(rb'Target="/(xl/drawings/[^"]+)"', parts.get(f"{folder}/_rels/{sheet}.rels", b"")):
        ours = "".join(anchors).replace("<xdr:twoCellAnchor>", f"<xdr:twoCellAnchor {spaces}>")
        parts[charts[1].decode()] = parts[charts[1].decode()].replace(b"</wsDr>", f"{ours}</wsDr>".encode())
        return
    parts[name] = f"<xdr:wsDr {spaces}>{''.join(anchors)}</xdr:wsDr>".encode()
    relationships = f"{_OFFICE}/officeDocument/2006/relationships"
    parts[f"{folder}/_rels/{sheet}.rels"] = (
        f'<Relationships xmlns="{_OFFICE}/package/2006/relationships">'
        f'<Relationship Id="rId1" Type="{relationships}/drawing" Target="/{name}"/></Relationships>'
    ).encode()
    link = f'<drawing xmlns:r="{relationships}" r:id="rId1"/></worksheet>'
    parts[sheet_part] = re.sub(rb"</worksheet>\s*$", link.encode(), parts[sheet_part])
    kind = f'<Override PartName="/{name}" ContentType="application/vnd.openxmlformats-officedocument.drawing+xml"/>'
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(b"</Types>", f"{kind}</Types>".encode())
