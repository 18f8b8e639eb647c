"""From an exam office's files to an instance.

`sheets` turns any file into rows of clean text. A table with fixed columns is an entry in `kinds` and a short module
over `tables.read_table`, as `period_names` is. Enrolments and sessions come in many shapes, and have their own readers.
"""
