from buyofu_studio.gui.app import main

main()
