"""Applies cleaning rules in turn, and counts what each drops."""


class Sieve:
    def __init__(self, label, rows):
        self.rows = list(rows)
        self.counts = {label: len(self.rows)}

    def drop(self, label, is_bad):
        self.replace(label, [row for row in self.rows if not is_bad(row)])

    def replace(self, label, rows):
        self.counts[label] = len(rows) - len(self.rows)
        self.rows = rows
