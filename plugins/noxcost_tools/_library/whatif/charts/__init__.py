"""Each answer as a chart. Import these only after `require("matplotlib", extra="report")`."""
