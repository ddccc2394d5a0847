"""The xlpump tab of the ribbon."""

from itertools import groupby
from xml.sax.saxutils import quoteattr

from xlpump.hosts.commands import COMMANDS, NEW, Command

PART = "customUI/customUI14.xml"
_RELATIONSHIP = "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"
# Excel's alone, and it needs no Python.
_REPAIR = (
    '<button id="xlpump_repair" label="Repair formulas" size="large" imageMso="Refresh" onAction="XlpumpRepair"'
    ' supertip="Enter this workbook\'s calls to xlpump again, where they show #NAME?."/>'
)


def _button(command: Command) -> str:
    size = "" if command.group == NEW else ' size="large"'
    return (
        f'<button id="xlpump_{command.name}" tag="{command.name}" label={quoteattr(command.label)}{size}'
        f' imageMso="{command.icon}" supertip={quoteattr(command.tip)} onAction="XlpumpCommand"/>'
    )


def ribbon_xml() -> bytes:
    groups = []
    for number, (title, commands) in enumerate(groupby(COMMANDS.values(), lambda each: each.group)):
        buttons = "".join(map(_button, commands)) + (_REPAIR if title == "Help" else "")
        menu = f'<menu id="xlpump_new" label="{NEW}" size="large" imageMso="FileNew">{buttons}</menu>'
        groups.append(f'<group id="xlpump_group{number}" label="{title}">{menu if title == NEW else buttons}</group>')
    return (
        '<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui"><ribbon><tabs>'
        f'<tab id="xlpump_tab" label="xlpump">{"".join(groups)}</tab></tabs></ribbon></customUI>'
    ).encode()


def with_ribbon(parts: dict[str, bytes]) -> dict[str, bytes]:
    link = f'<Relationship Id="xlpumpRibbon" Type="{_RELATIONSHIP}" Target="{PART}"/></Relationships>'
    return {
        **parts,
        PART: ribbon_xml(),
        "_rels/.rels": parts["_rels/.rels"].replace(b"</Relationships>", link.encode()),
    }
