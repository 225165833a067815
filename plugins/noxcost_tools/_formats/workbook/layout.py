"""The sheet names, headers and labels that the reader looks for. Stored workbooks have them, so none may change."""

# A workbook bears the oldest format that holds all of it, so that as many releases as possible can read it.
FIRST_FORMAT = 1
SECOND_FORMAT = 2  # adds [uncertainty], and the study
FORMAT = 3  # common defaults stay open when read; added lines are read by position; a study's other parts are carried
SUMMARY, INPUTS, ABOUT = "Summary", "Inputs", "About"

# The headers of the entry table.
KEY, ENTRY, TABLE, VALUE_USED = "Key", "Entry", "Table", "Value used"
REPLACED_BY = "Replaced here by "

# The labels of what is recorded on the About sheet, each with its value in the next cell.
FORMAT_LABEL = "noxcost workbook format"
VERSION_LABEL = "noxcost version"
COMMAND_LABEL = "Command"
METHODS_LABEL = "Methodologies"
BASIS_LABEL = "Defaults"
RANGE_LABEL = "Out of range allowed"
COMMON, AS_PUBLISHED = "common basis", "as published"

# A study's sheets of entries, the cell at which each one's keys meet, and the keys that no study file has.
UNITS, OPTIONS, ADDED_LINES, NOTES = STUDY_SHEETS = ("Units", "Options", "Added lines", "Notes")
KEYS_CORNER = "Keys for noxcost"
THRESHOLD, UNIT_NUMBERS, PART_OF = "threshold_usd_per_ton", "unit_numbers", "part_of_option"
CARRIED = "carried"

# The Added lines sheet: its columns' keys, the key of its row of headers, and what is said of a row that has no place.
LINE_KEYS = ("option", "units", "label", "capital_usd", "annual_usd_per_yr", "shared", "category")
LINES_HEADER, ALL_UNITS = "Key", "All"
NO_SUCH_OPTION = "Its Option and Units name no option. Fill them in as another row of that option has them."
