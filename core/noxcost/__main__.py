from noxcost._cli.main import main

main()
