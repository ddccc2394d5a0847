"""What the add-in does when a workbook opens, on a model of Excel's calculation. None of this runs Excel."""

import pytest
from pyopenvba import interpreter as vba
from windows import AddIn, Cells, Thing, to_vba

AUTOMATIC, MANUAL, EXCEPT_TABLES = -4105, -4135, 2
HERE, THERE = r"C:\Here\xlpump.xlam", r"C:\There\XLPUMP.xlam"


class Watched(Thing):
    def __init__(self, on_set, **members):
        super().__init__(**members)
        self.on_set = on_set

    def vba_set(self, name, value, *args, **more):
        self.on_set(self, name.lower(), value)


class Model:
    """One sheet, in which each cell depends on the one before it. Entering a formula calculates it."""

    def __init__(self, folder, formulas, template=False, links=(), mode=AUTOMATIC, locked=()):
        self.calls, self.entered, self.relinked, self.sheets_seen, self.links = 0, [], [], 0, list(links)
        self.values, self.dirty, self.locked, self.ready = [1.0] * len(formulas), set(), locked, True
        self.add_in = AddIn(folder, self._python)
        self.cells = [
            Watched(self._enter, at=at, Formula=text, Formula2=text, HasArray=False) for at, text in enumerate(formulas)
        ]
        self.sheet = Watched(
            self._enable, EnableCalculation=True, UsedRange=Thing(SpecialCells=lambda _: Cells(self.cells))
        )
        self.book = Thing(
            Name="a.xlsx",
            Saved=True,
            LinkSources=self._links,
            ChangeLink=self._relink,
            Worksheets=self._sheets,
            Names=lambda _: Thing(RefersTo="=2") if template else self._fail(),
        )
        self.views = Thing(Count=0)
        self.excel = Watched(
            self._setting,
            Calculation=mode,
            EnableEvents=True,
            ProtectedViewWindows=self.views,
            ActiveWorkbook=self.book,
            Caller=vba.VBAErrorValue(2023),
        )
        self.add_in.run_in(self.excel)

    def _fail(self):
        raise vba.VBARuntimeError(1004, "Excel refuses")

    def _python(self, *_):
        self.calls += 1
        return 1.0

    def _links(self, _):
        return self._fail() if not self.ready else to_vba(self.links) if self.links else vba.EMPTY

    def _sheets(self):
        self.sheets_seen += 1
        return Cells([self.sheet])

    def _calculate(self, at):
        self.values[at] = self.add_in.call("Cv_to_Kv", [1.0])
        self.dirty = (self.dirty - {at}) | set(range(at + 1, len(self.cells)))

    def _settle(self):
        while self.dirty and self.excel.members["calculation"] != MANUAL:
            self._calculate(min(self.dirty))

    def _enter(self, cell, name, text):
        if cell.members["at"] in self.locked:
            self._fail()
        self.entered.append(text)
        self.book.members["saved"], self.links = False, [HERE]
        self._calculate(cell.members["at"])
        self._settle()

    def _relink(self, old, new, _):
        self.relinked.append((old, new))
        for at in range(len(self.cells)):
            self._calculate(at)

    def _enable(self, sheet, name, value):
        sheet.members[name] = value
        for at in range(len(self.cells)) if value else ():  # at once, even under manual calculation
            self._calculate(at)

    def _setting(self, excel, name, value):
        excel.members[name] = value
        self._settle()

    def event(self, name):
        self.add_in.vba.run(name, [self.book])
        return self

    def settings(self):
        return self.excel.members["calculation"], self.excel.members["enableevents"], self.book.members["saved"]


@pytest.mark.parametrize("mode", [AUTOMATIC, MANUAL, EXCEPT_TABLES])
@pytest.mark.parametrize("locked", [(), (3,)])
def test_a_template_costs_one_recalculation_and_the_settings_stay(tmp_path, mode, locked):
    model = Model(tmp_path, ["=TDH(A1)"] * 20, template=True, mode=mode, locked=locked).event("BookOpened")
    assert (len(model.entered), set(model.values), model.settings()) == (20 - len(locked), {1}, (mode, True, True))
    model.event("BookActivated").event("BookOpened")
    assert model.calls <= 20


def test_the_settings_stay_when_excel_refuses_the_sheets(tmp_path):
    model = Model(tmp_path, ["=TDH(A1)"], template=True)
    model.sheet.members["usedrange"] = model.book.members["changelink"] = model._fail
    assert model.event("BookOpened").settings() == (AUTOMATIC, True, True)
    assert model.add_in.call("Cv_to_Kv", [1.0]) == 1


def test_a_colleagues_link_is_repointed_with_one_recalculation(tmp_path):
    links = [THERE, HERE, r"C:\There\notxlpump.xlam", r"C:\There\data.xlsx"]
    model = Model(tmp_path, ["=TDH(A1)"] * 5, links=links).event("BookOpened")
    assert (model.relinked, model.entered, model.calls, set(model.values)) == ([(THERE, HERE)], [], 5, {1})


@pytest.mark.parametrize(("template", "links"), [(False, []), (False, [r"C:\data.xlsx"]), (True, [HERE])])
def test_other_workbooks_and_those_already_bound_are_not_looked_into(tmp_path, template, links):
    model = Model(tmp_path, ["=MyTDH(A1)"], template, links).event("BookOpened").event("BookActivated")
    assert (model.sheets_seen, model.calls) == (0, 0)


@pytest.mark.parametrize("views", [0, 1])
def test_the_repair_waits_for_a_workbook_to_leave_protected_view(tmp_path, views):
    model = Model(tmp_path, ["=TDH(A1)"], template=True)
    model.views.members["count"], model.ready = views, bool(views)
    assert model.event("BookOpened").entered == []
    model.ready = True
    assert model.event("BookActivated").entered == ["=TDH(A1)"]


def test_the_ribbon_repairs_whole_names_of_ours_only(tmp_path):
    theirs = ["=MyTDH(1)", "=Lib.TDH(1)", "=b.xlam!TDH(1)", '="TDH("&A1', "=_xludf.Other(1)", "=(1)*TDH", "=ÄTDH(1)"]
    model = Model(tmp_path, [*theirs, '=2*_xludf.npsha("_xludf.")', "=IF(A1,SUM(tdh(1)))"])
    model.add_in.vba.run("XlpumpRepair", [Thing()])
    assert model.entered == ['=2*npsha("_xludf.")', "=IF(A1,SUM(tdh(1)))"]
    assert model.add_in.told == [(64, "2 formulas that call xlpump were entered again.")]
