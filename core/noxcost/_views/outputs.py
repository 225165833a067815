"""The output for each kind of result."""

from typing import Any

from noxcost._compare import Comparison
from noxcost._diff import Difference
from noxcost._output.output import Output
from noxcost._result import ResultRecord
from noxcost._views import comparison, difference, worksheet

_VIEWS = {ResultRecord: worksheet, Comparison: comparison, Difference: difference}


def output_of(subject: Any) -> Output:
    """What any format needs to render a result, a comparison or a difference."""
    view = _VIEWS[type(subject)]
    return Output(lambda: view.page(subject), subject.to_dict, lambda: view.rows(subject), subject)
