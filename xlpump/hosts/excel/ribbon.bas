Option Explicit
Option Private Module

' The ribbon's callback. Python decides each step of a command, and this module carries it out.

Private Const TITLE As String = "xlpump"
Private Const BOX_HOLDS As Long = 1000
Private busy As Boolean

Public Sub XlpumpCommand(control As IRibbonControl)
    Dim book As Object
    Dim nextStep As String
    If busy Or TypeName(Application.Caller) = "Range" Then Exit Sub
    On Error GoTo failed
    busy = True
    Set book = Application.ActiveWorkbook
    Application.StatusBar = "xlpump is starting"
    ForgetFailure
    nextStep = FromPython(control.Tag, PathOf(book) & OpenNames())
    Do While Len(nextStep) > 0
        nextStep = FromPython("", Carried(Split(nextStep, Chr(31)), book))
    Loop
finished:
    busy = False
    Application.StatusBar = False
    Exit Sub
failed:
    If Err.Number <> NO_SERVER Then MsgBox "The command could not be finished: " & Err.Description, 16, TITLE
    Resume finished
End Sub

' A cell's formula can call even a private function, and may be calculated in the middle of a command.
Private Function NotTheRibbon() As Boolean
    NotTheRibbon = Not busy Or TypeName(Application.Caller) = "Range"
End Function

Private Function FromPython(ByVal commandName As String, ByVal answer As String) As String
    If NotTheRibbon() Then Exit Function
    FromPython = XLPy.CallUDF("{module}", "next_step", Array(commandName, answer))
End Function

Private Function PathOf(ByVal book As Object) As String
    If Not book Is Nothing Then PathOf = book.FullName
End Function

Private Function OpenNames() As String
    Dim book As Object
    If NotTheRibbon() Then Exit Function
    For Each book In Application.Workbooks
        OpenNames = OpenNames & Chr(10) & book.Name
    Next book
End Function

Private Function Carried(ByVal parts As Variant, ByVal book As Object) As String
    If NotTheRibbon() Then Exit Function
    Select Case parts(0)
        Case "progress"
            Application.StatusBar = "xlpump: " & parts(1)
        Case "say": Tell parts(1), 64
        Case "refuse": Tell parts(1), 48
        Case "ask": Carried = InputBox(parts(1), TITLE, parts(2))
        Case "pick": Carried = Picked(parts(1), parts(2) = "many")
        Case "copy": Carried = Copied(book, parts(1))
        Case "cell": Carried = Application.ActiveCell.Worksheet.Name & Chr(10) & Application.ActiveCell.Address
        Case "open": Application.Workbooks.Open parts(1)
        Case "pdf": Export parts(1), parts(2), parts(3) = "show"
        Case "insert": book.Worksheets(parts(1)).Rows(CLng(parts(2))).Resize(CLng(parts(3))).Insert
        Case "set": Fill book.Worksheets(parts(1)).Range(parts(2)), parts
    End Select
End Function

Private Sub Tell(ByVal words As String, ByVal icon As Long)
    Dim start As Long
    If NotTheRibbon() Then Exit Sub
    For start = 1 To Len(words) Step BOX_HOLDS
        MsgBox Mid(words, start, BOX_HOLDS), icon, TITLE
    Next start
End Sub

Private Function Picked(ByVal caption As String, ByVal several As Boolean) As String
    Dim chosen As Variant
    If NotTheRibbon() Then Exit Function
    chosen = Application.GetOpenFilename("All files,*.*", 1, caption, "", several)
    If IsArray(chosen) Then
        Picked = Join(chosen, Chr(10))
    ElseIf VarType(chosen) = vbString Then
        Picked = chosen
    End If
End Function

Private Function Copied(ByVal book As Object, ByVal stem As String) As String
    Dim dot As Long
    Dim target As String
    If NotTheRibbon() Then Exit Function
    dot = InStrRev(book.Name, ".")
    If dot > 0 Then target = stem & Mid(book.Name, dot) Else target = stem & ".xlsx"
    Application.Calculate
    book.SaveCopyAs target
    Copied = target
End Function

Private Sub Export(ByVal source As String, ByVal target As String, ByVal shown As Boolean)
    Dim report As Object
    If NotTheRibbon() Then Exit Sub
    Set report = Application.Workbooks.Open(source)
    report.ExportAsFixedFormat 0, target, 0, True, False, , , shown
    report.Close False
End Sub

Private Sub Fill(ByVal first As Object, ByVal parts As Variant)
    Dim values() As Variant
    Dim i As Long
    If NotTheRibbon() Then Exit Sub
    ReDim values(1 To UBound(parts) - 2, 1 To 1)
    For i = 3 To UBound(parts)
        If Left(parts(i), 1) = "n" Then values(i - 2, 1) = Val(Mid(parts(i), 2))
        ' The apostrophe keeps a text from becoming a formula or a date.
        If Left(parts(i), 1) = "t" Then values(i - 2, 1) = "'" & Mid(parts(i), 2)
    Next i
    first.Resize(UBound(parts) - 2, 1).Value2 = values
End Sub
