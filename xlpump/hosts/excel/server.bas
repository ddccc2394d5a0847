Option Explicit
Option Private Module

' Starts the one Python process that serves every workbook. The command is fixed when the add-in
' is built: nothing is read from a workbook, a folder or a settings file.

#If Win64 Then
    {declare_64}
    Private Const DLL_NAME As String = "{dll_64}"
#Else
    {declare_32}
    Private Const DLL_NAME As String = "{dll_32}"
#End If
{declare_load}

Public Const NO_SERVER As Long = 1001
Private dllLoaded As Boolean
Private failure As String

' A start that fails may take two minutes, so it is tried once and not for each cell.
Public Function XLPy() As Variant
    Dim server As Variant
    If Len(failure) = 0 Then
        failure = WhyNotStarted(server)
        If Len(failure) > 0 Then TellFailure
    End If
    If Len(failure) > 0 Then Err.Raise NO_SERVER, , failure
    Set XLPy = server
End Function

Public Sub ForgetFailure()
    failure = ""
End Sub

Private Function WhyNotStarted(ByRef server As Variant) As String
    On Error GoTo failed
    If Not dllLoaded Then dllLoaded = (LoadLibrary({folder} & DLL_NAME) <> 0)
    If Not dllLoaded Then Err.Raise NO_SERVER, , DLL_NAME & " could not be loaded"
    If XLPyDLLActivateAuto(server, {command}, 1) <> 0 Then Err.Raise NO_SERVER, , server
    Exit Function
failed:
    WhyNotStarted = "Python did not start: " & Err.Description
End Function

Private Sub TellFailure()
    Dim advice As String
    advice = "xlpump's functions will show #VALUE!. To try again, choose Check the installation on the xlpump tab, "
    advice = advice & "and then press Ctrl+Alt+F9. If that fails, close Excel and run install.bat again."
    ' Nobody can answer a box in an Excel that another program runs unseen.
    If Application.Visible Then MsgBox advice & Chr(10) & Chr(10) & failure, 16, "xlpump"
End Sub
