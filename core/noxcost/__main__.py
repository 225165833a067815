from noxcost._cli.main import run

run()
