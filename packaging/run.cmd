@echo off
rem For Windows: sets up what is missing and opens the studio. Arguments go to buyofu-studio.
rem Set PYTHON to choose the interpreter that a new environment is made from.
setlocal
set "CHOSEN="
if defined PYTHON call :consider "%PYTHON%"
if not defined PYTHON call :search
if not defined CHOSEN goto :no_python

%CHOSEN% "%~dp0environment.py" .venv constraints.txt media
if errorlevel 1 goto :failed
start "" "%~dp0..\.venv\Scripts\buyofu-studio.exe" %*
exit /b 0

:search
rem Those for which every package has a wheel come first.
for %%V in (3.13 3.12 3.11 3) do call :consider py -%%V
call :consider python
exit /b 0

:consider
if defined CHOSEN exit /b 0
%* -c "import sys; sys.exit(sys.version_info < (3, 11))" >nul 2>nul
if "%errorlevel%"=="0" set CHOSEN=%*
exit /b 0

:no_python
echo Buyo-fu Studio needs Python 3.11 or newer. Install Python 3.13 from https://www.python.org/downloads/ and run this again.

:failed
rem After a double-click, the window would close before anyone could read it.
if not defined CI pause
exit /b 1
