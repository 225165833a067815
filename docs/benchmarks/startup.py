"""A whole `noxcost compare` process against importing its libraries, and a warm `estimate`."""

import statistics
import sys
import timeit

from measure import COAL, EXAMPLES, NOXCOST, process

import noxcost

COMMANDS = {
    "importing the libraries": [sys.executable, "-c", "import click, attrs, pluggy, tomllib, importlib.metadata"],
    "compare": [NOXCOST, "compare", COAL],
    "compare --format json": [NOXCOST, "compare", COAL, "--format", "json"],
}
ROUNDS = 31

if __name__ == "__main__":
    rounds = [[process(command) for command in COMMANDS.values()] for _ in range(ROUNDS)]
    for index, name in enumerate(COMMANDS):
        seconds = statistics.median(each[index].seconds for each in rounds)
        ratio = statistics.median(each[index].seconds / each[0].seconds for each in rounds)
        print(f"{name:25} {seconds * 1000:5.0f} ms  {ratio:.2f} x  {rounds[-1][index].peak_mb:.0f} MB")
    for name in (name for name, model in noxcost.methodologies().items() if not model.on_request):
        case = noxcost.load_case(EXAMPLES / "gas_338mw.toml" if name.startswith("epri") else COAL)
        calls = timeit.repeat(lambda: noxcost.estimate(name, case.unit, case.scenario), number=1, repeat=300)  # noqa: B023
        print(f"warm estimate, {name:16} {statistics.median(calls) * 1000:.2f} ms")
