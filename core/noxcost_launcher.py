"""The `noxcost` script. It stands outside the package so that it runs before any of that is imported."""

import gc


def launch() -> None:
    gc.set_threshold(200_000)  # start-up makes many objects and no garbage, so collecting is put off
    from noxcost._cli.main import run

    run()
