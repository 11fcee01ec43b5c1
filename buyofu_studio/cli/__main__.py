from buyofu_studio.cli import main

main()
