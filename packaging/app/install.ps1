# Puts the application, from where it lies, in this user's Start menu, and lets it open .buyofu files.
# This has not been run on Windows.
$ErrorActionPreference = 'Stop'
$program = Join-Path $PSScriptRoot 'buyofu-studio.exe'

$link = Join-Path ([Environment]::GetFolderPath('Programs')) 'Buyo-fu Studio.lnk'
$shortcut = (New-Object -ComObject WScript.Shell).CreateShortcut($link)
$shortcut.TargetPath = $program
$shortcut.Save()

$classes = 'HKEY_CURRENT_USER\Software\Classes'
[Microsoft.Win32.Registry]::SetValue("$classes\.buyofu", '', 'BuyofuStudio.Project')
[Microsoft.Win32.Registry]::SetValue("$classes\BuyofuStudio.Project", '', 'Buyo-fu Studio project')
[Microsoft.Win32.Registry]::SetValue("$classes\BuyofuStudio.Project\DefaultIcon", '', "$program,0")
[Microsoft.Win32.Registry]::SetValue("$classes\BuyofuStudio.Project\shell\open\command", '', "`"$program`" `"%1`"")
