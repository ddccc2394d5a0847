@echo off
rem Double-click for a command prompt that knows the xlpump command.
set "XLPUMP_FOLDER=%LOCALAPPDATA%\xlpump"
if exist "%LOCALAPPDATA%\xlpump-folder.txt" set /p XLPUMP_FOLDER=<"%LOCALAPPDATA%\xlpump-folder.txt"
set "PATH=%XLPUMP_FOLDER%\Scripts;%PATH%"
cd /d "%USERPROFILE%"
cmd /k xlpump --help
