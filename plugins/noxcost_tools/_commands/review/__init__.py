"""Another party's cost table, checked and set beside our own estimate.

The work runs one way: `files` gives cells, `entries` finds each row's label and amount, `placing` says what each row
is, `arithmetic` checks it, `steps` shares out the gap, and `page` shows it. Only `command` loads with every command.
"""
