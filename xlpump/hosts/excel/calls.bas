Option Explicit

' Passes a call to Python. Ranges go as Value2, which doesn't round currency cells.
Private Function CallPython(ByVal functionName As String, ByVal given As Variant) As Variant
    Dim values() As Variant
    Dim i As Long
    If callsPaused Then
        CallPython = CVErr(2042)
        Exit Function
    End If
    On Error GoTo failed
    ReDim values(0 To UBound(given))
    For i = 0 To UBound(given)
        If IsObject(given(i)) Then values(i) = InUse(given(i)).Value2 Else values(i) = given(i)
    Next i
    CallPython = WithErrorValues(XLPy.CallUDF("{module}", functionName, values))
    Exit Function
failed:
    If functionName = "pump_explain" Then
        CallPython = "xlpump could not make the call: " & Err.Description & ". Run xlpump doctor."
    Else
        CallPython = CVErr(2015)
    End If
End Function

' A whole column would take seconds to cross to Python, so it ends at the sheet's last row in use.
Private Function InUse(ByVal area As Object) As Object
    Dim used As Object
    Dim rowCount As Long
    If area.Areas.Count > 1 Then Err.Raise 1000, , "a range of several blocks"
    Set InUse = area
    If area.Rows.Count <= {most_rows} Then Exit Function
    Set used = area.Worksheet.UsedRange
    rowCount = used.Row + used.Rows.Count - area.Row
    If rowCount > {most_rows} Then Err.Raise 1000, , "the range is too long. Select only the rows that hold data"
    If rowCount < 2 Then rowCount = 2
    Set InUse = area.Resize(rowCount)
End Function

Private Function Joined(ByVal head As Variant, ByVal rest As Variant) As Variant
    Dim values() As Variant
    Dim i As Long
    ReDim values(0 To UBound(rest) + 1)
    If IsObject(head) Then Set values(0) = head Else values(0) = head
    For i = 0 To UBound(rest)
        If IsObject(rest(i)) Then Set values(i + 1) = rest(i) Else values(i + 1) = rest(i)
    Next i
    Joined = values
End Function

' Python sends an error as its text, which IFERROR would miss.
Private Function WithErrorValues(ByVal result As Variant) As Variant
    Dim i As Long
    Dim j As Long
    If Not IsArray(result) Then
        result = CellValue(result)
    ElseIf IsTable(result) Then
        For i = LBound(result, 1) To UBound(result, 1)
            For j = LBound(result, 2) To UBound(result, 2)
                result(i, j) = CellValue(result(i, j))
            Next j
        Next i
    Else
        For i = LBound(result) To UBound(result)
            result(i) = CellValue(result(i))
        Next i
    End If
    WithErrorValues = result
End Function

Private Function IsTable(ByVal values As Variant) As Boolean
    On Error GoTo flat
    IsTable = (UBound(values, 2) >= LBound(values, 2))
flat:
End Function

Private Function CellValue(ByVal item As Variant) As Variant
    CellValue = item
    If VarType(item) <> vbString Then Exit Function
    Select Case item
{error_cases}
    End Select
End Function
