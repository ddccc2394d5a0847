Option Explicit

Private WithEvents host As Application

Private Sub Workbook_Open()
    Dim book As Object
    Set host = Application
    For Each book In Application.Workbooks
        BookOpened book
    Next book
End Sub

Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    BookOpened Wb
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    BookActivated Wb
End Sub
