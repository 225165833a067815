"""`noxcost init`. It is a plugin of its own, so that it still works when the other tools are disabled."""

from noxcost import Register, hookimpl


@hookimpl
def noxcost_register_commands(register: Register) -> None:
    from noxcost_tools._commands.init.command import init

    register(init)
