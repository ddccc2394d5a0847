Option Explicit

' Written by xlpump install --libreoffice. Changes are lost at the next install.

Global XlpumpBridge As Object

Private Function XlpumpCall(functionName, values)
    On Error GoTo failed
    Dim request(0) As New com.sun.star.beans.NamedValue
    Dim noKey As Object, factory As Object
    Dim result, i As Long, j As Long
    ' Basic would otherwise let Calc repaint, and so calculate other cells, before this one has its result.
    EnableReschedule(False)
    If IsNull(XlpumpBridge) Then
        factory = createUnoService("com.sun.star.loader.Python").activate("xlpump.Bridge", "", "{bridge_url}", noKey)
        XlpumpBridge = factory.createInstanceWithContext(GetDefaultContext())
    End If
    request(0).Name = functionName
    request(0).Value = values
    result = XlpumpBridge.execute(request)
    If IsArray(result) Then
        Dim table(UBound(result), UBound(result(0)))
        For i = 0 To UBound(result)
            For j = 0 To UBound(result(0))
                table(i, j) = result(i)(j)
            Next j
        Next i
        XlpumpCall = table
    Else
        XlpumpCall = result
    End If
    Exit Function
failed:
    ' An unhandled error would show as 0. Basic has no error values, but Calc shows "not a number" as one.
    XlpumpCall = Val("NaN")
End Function
