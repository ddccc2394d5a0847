@echo off
rem Double-click to put xlpump into Excel for this user. It needs no administrator.
setlocal
call :find_python
if not defined PYTHON goto no_python
%PYTHON% "%~dp0private_environment.py" %*
set "STATUS=%errorlevel%"
goto end

:no_python
set "STATUS=1"
if "%~1"=="--remove" goto remove
echo xlpump needs 64-bit Python 3.11 or later. Get it from python.org, and run this again.
goto end

rem Python may have been removed first.
:remove
set "FOLDER=%LOCALAPPDATA%\xlpump"
if exist "%LOCALAPPDATA%\xlpump-folder.txt" set /p FOLDER=<"%LOCALAPPDATA%\xlpump-folder.txt"
set "ADD_IN=%APPDATA%\Microsoft\Excel\XLSTART\xlpump.xlam"
if exist "%ADD_IN%" del "%ADD_IN%"
if exist "%ADD_IN%" goto in_use
for %%e in (Scripts Lib Include share) do if exist "%FOLDER%\%%e" rmdir /s /q "%FOLDER%\%%e"
del /q "%FOLDER%\pyvenv.cfg" "%FOLDER%\.gitignore" 2>nul
del /q "%FOLDER%\xlwings*.dll" 2>nul
rmdir "%FOLDER%" 2>nul
if exist "%FOLDER%\Lib" goto in_use
if exist "%FOLDER%\Scripts" goto in_use
del "%LOCALAPPDATA%\xlpump-folder.txt" 2>nul
echo xlpump was removed.
set "STATUS=0"
goto end

:in_use
echo xlpump is in use. Close Excel, and run this again.

:end
pause
exit /b %STATUS%

rem A Python that will do, or else one that can at least say why it won't.
:find_python
set "PYTHON="
for %%p in ("py -3" "python" "py -3.14" "py -3.13" "py -3.12" "py -3.11") do call :try %%p win-amd64
for %%p in ("py -3" "python") do call :try %%p win
exit /b

:try
if defined PYTHON exit /b
%~1 -c "import sys, sysconfig; sys.exit(7 * (sys.version_info >= (3, 11) and '%2' in sysconfig.get_platform()))" >nul 2>nul
if "%errorlevel%"=="7" set "PYTHON=%~1"
exit /b
