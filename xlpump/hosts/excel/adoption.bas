Option Explicit
Option Private Module

' Makes a workbook from elsewhere call this copy of the add-in.

Private Const BY_HAND As Long = -4135
' While formulas are entered again, calls don't go to Python: one recalculation follows for all of them.
Public callsPaused As Boolean
Private waiting As String
Private known As String

' Excel's objects may fail in a workbook that is leaving Protected View, until it is activated.
Public Sub BookOpened(ByVal book As Object)
    On Error Resume Next
    waiting = waiting & "|" & book.Name & "|"
    If Application.ProtectedViewWindows.Count = 0 Then BookActivated book
End Sub

Public Sub BookActivated(ByVal book As Object)
    On Error GoTo notYet
    If InStr(waiting, "|" & book.Name & "|") = 0 Then Exit Sub
    AdoptWorkbook book
    waiting = Replace(waiting, "|" & book.Name & "|", "")
notYet:
End Sub

' A workbook is ours if it has a link to the add-in, or is a template. No other is looked into.
' A template with that link has had its calls bound already.
Public Sub AdoptWorkbook(ByVal book As Object)
    Dim wasSaved As Boolean
    Dim bare As Boolean
    If Len(AddInLinks(book, False)) = 0 Then bare = IsTemplate(book)
    If Not bare And Len(AddInLinks(book, True)) = 0 Then Exit Sub
    wasSaved = book.Saved
    Repair book, bare
    book.Saved = wasSaved
End Sub

' The ribbon's callback, for a workbook that another program wrote.
Public Sub XlpumpRepair(control As IRibbonControl)
    If TypeName(Application.Caller) = "Range" Or Application.ActiveWorkbook Is Nothing Then Exit Sub
    ForgetFailure
    MsgBox Repair(Application.ActiveWorkbook, True) & " formulas that call xlpump were entered again.", 64, "xlpump"
End Sub

' Whatever fails, the settings are put back.
Private Function Repair(ByVal book As Object, ByVal enterAgain As Boolean) As Long
    Dim mode As Long
    Dim events As Boolean
    Dim wasPaused As Boolean
    Dim sheet As Object
    Dim link As Variant
    mode = Application.Calculation
    events = Application.EnableEvents
    On Error Resume Next
    Application.EnableEvents = False
    Application.Calculation = BY_HAND
    ' Under the user's own manual calculation none follows, so each formula is calculated as it is entered.
    callsPaused = (mode <> BY_HAND And Application.Calculation = BY_HAND)
    For Each link In Split(Mid(AddInLinks(book, True), 2), "|")
        book.ChangeLink link, ThisWorkbook.FullName, 1
    Next link
    For Each sheet In book.Worksheets
        If enterAgain Then Repair = Repair + EnteredAgain(sheet)
    Next sheet
    ' Excel may calculate a sheet as soon as it is marked, so the calls must be going through by then.
    wasPaused = callsPaused
    callsPaused = False
    For Each sheet In book.Worksheets
        If wasPaused Then MarkForCalculation sheet
    Next sheet
    Application.Calculation = mode
    Application.EnableEvents = events
End Function

Private Sub MarkForCalculation(ByVal sheet As Object)
    If Not sheet.EnableCalculation Then Exit Sub
    sheet.EnableCalculation = False
    sheet.EnableCalculation = True
End Sub

' Excel saves each call with the add-in's path on the PC where it was typed.
Private Function AddInLinks(ByVal book As Object, ByVal onlyElsewhere As Boolean) As String
    Dim links As Variant
    Dim link As Variant
    links = book.LinkSources(1)
    If Not IsArray(links) Then Exit Function
    For Each link In links
        If LCase(Right("\" & Replace(link, "/", "\"), 12)) = "\xlpump.xlam" Then
            If Not onlyElsewhere Or LCase(link) <> LCase(ThisWorkbook.FullName) Then AddInLinks = AddInLinks & "|" & link
        End If
    Next link
End Function

Private Function IsTemplate(ByVal book As Object) As Boolean
    On Error GoTo notOurs
    IsTemplate = (Len(book.Names("{format_name}").RefersTo) > 0)
notOurs:
End Function

' A bare name written by another program may not bind until its formula is entered again.
Private Function EnteredAgain(ByVal sheet As Object) As Long
    Dim cell As Object
    On Error GoTo noFormulas
    For Each cell In sheet.UsedRange.SpecialCells(-4123)
        If CallsOurs(cell.Formula) Then
            If Entered(cell) Then EnteredAgain = EnteredAgain + 1
        End If
    Next cell
noFormulas:
End Function

' A locked cell can't be entered, and an Excel before dynamic arrays has no Formula2.
Private Function Entered(ByVal cell As Object) As Boolean
    On Error Resume Next
    If cell.HasArray Then
        If cell.Address <> cell.CurrentArray.Cells(1, 1).Address Then Exit Function
        cell.CurrentArray.FormulaArray = Unprefixed(cell.FormulaArray)
    Else
        cell.Formula2 = Unprefixed(cell.Formula2)
        If Err.Number = 438 Then
            Err.Clear
            cell.Formula = Unprefixed(cell.Formula)
        End If
    End If
    Entered = (Err.Number = 0)
End Function

Private Function Unprefixed(ByVal formulaText As String) As String
    Dim pieces As Variant
    Dim i As Long
    pieces = Split(formulaText, Chr(34))
    For i = 0 To UBound(pieces) Step 2
        pieces(i) = Replace(pieces(i), "_xludf.", "")
    Next i
    Unprefixed = Join(pieces, Chr(34))
End Function

' Whole names count, outside quotes: MyTDH( and Other.xlam!TDH( are someone else's.
Private Function CallsOurs(ByVal formulaText As String) As Boolean
    Dim pieces As Variant
    Dim heads As Variant
    Dim i As Long
    Dim j As Long
    If Len(known) = 0 Then known = LCase(FunctionNames()) & " "
    pieces = Split(LCase(Unprefixed(formulaText)), Chr(34))
    For i = 0 To UBound(pieces) Step 2
        heads = Split(pieces(i), "(")
        For j = 0 To UBound(heads) - 1
            If InStr(known, " " & LastWord(heads(j)) & " ") > 0 Then CallsOurs = True
        Next j
    Next i
End Function

Private Function LastWord(ByVal words As String) As String
    Dim start As Long
    For start = Len(words) To 1 Step -1
        If InStr("=+-*/^&<>,;:%@) " & Chr(10), Mid(words, start, 1)) > 0 Then Exit For
    Next start
    LastWord = Mid(words, start + 1)
End Function

Private Function FunctionNames() As String
    Dim listed As String
{name_lines}
    FunctionNames = listed
End Function
