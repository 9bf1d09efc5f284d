from sunhouse.cli import main

main()
