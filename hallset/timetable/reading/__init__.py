"""From an exam office's files to an instance.

`formats` turns any file into rows of clean text. A table with fixed columns is an entry in `kinds` and a short module
in `tables`, as `period_names` is. Enrolments and sessions come in many shapes, and have their own readers.
"""
