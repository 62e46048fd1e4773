; electron-builder registers file types on Windows, but not link schemes.

!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\cairn" "" "URL:Cairn invite"
  WriteRegStr SHELL_CONTEXT "Software\Classes\cairn" "URL Protocol" ""
  ; After --, nothing in a link can pass for a switch.
  WriteRegStr SHELL_CONTEXT "Software\Classes\cairn\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" -- "%1"'
!macroend

!macro customUnInstall
  DeleteRegKey SHELL_CONTEXT "Software\Classes\cairn"
!macroend
