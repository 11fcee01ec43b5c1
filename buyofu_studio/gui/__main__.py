from buyofu_studio.gui.shell.app import main

main()
