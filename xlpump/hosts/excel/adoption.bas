Option Explicit
Option Private Module

' Makes a workbook from elsewhere call this copy of the add-in.
Public Sub AdoptWorkbook(ByVal book As Object)
    Dim wasSaved As Boolean
    Dim sheet As Object
    On Error Resume Next
    wasSaved = book.Saved
    RepointLinks book
    For Each sheet In book.Worksheets
        EnterAgain sheet, IsTemplate(book)
    Next sheet
    book.Saved = wasSaved
End Sub

' Excel saves each call with the add-in's path on the PC where it was typed.
Private Sub RepointLinks(ByVal book As Object)
    Dim links As Variant
    Dim link As Variant
    links = book.LinkSources(1)
    If Not IsArray(links) Then Exit Sub
    For Each link In links
        If LCase(Right("\" & Replace(link, "/", "\"), 12)) = "\xlpump.xlam" Then
            If LCase(link) <> LCase(ThisWorkbook.FullName) Then book.ChangeLink link, ThisWorkbook.FullName, 1
        End If
    Next link
End Sub

Private Function IsTemplate(ByVal book As Object) As Boolean
    On Error GoTo notOurs
    IsTemplate = (Len(book.Names("{format_name}").RefersTo) > 0)
notOurs:
End Function

' A bare name written by another program may not bind until its formula is entered again.
' In a template that goes for every formula; elsewhere, for those that show an error.
Private Sub EnterAgain(ByVal sheet As Object, ByVal everyFormula As Boolean)
    Dim found As Object
    Dim cell As Object
    Dim known As Variant
    If everyFormula Then
        Set found = sheet.UsedRange.SpecialCells(-4123)
    Else
        Set found = sheet.UsedRange.SpecialCells(-4123, 16)
    End If
    known = FunctionNames()
    For Each cell In found
        If Mentions(cell.Formula, known) Then EnterFormula cell
    Next cell
End Sub

Private Sub EnterFormula(ByVal cell As Object)
    On Error GoTo olderExcel
    If cell.HasArray Then
        If cell.Address <> cell.CurrentArray.Cells(1, 1).Address Then Exit Sub
        cell.CurrentArray.FormulaArray = Replace(cell.FormulaArray, "_xludf.", "")
    Else
        cell.Formula2 = Replace(cell.Formula2, "_xludf.", "")
    End If
    Exit Sub
olderExcel:
    If Not cell.HasArray Then cell.Formula = Replace(cell.Formula, "_xludf.", "")
End Sub

Private Function Mentions(ByVal formulaText As String, ByVal known As Variant) As Boolean
    Dim item As Variant
    For Each item In known
        If InStr(1, formulaText, item & "(", vbTextCompare) > 0 Then
            Mentions = True
            Exit Function
        End If
    Next item
End Function

Private Function FunctionNames() As Variant
    Dim listed As String
{name_lines}
    FunctionNames = Split(Trim(listed), " ")
End Function
