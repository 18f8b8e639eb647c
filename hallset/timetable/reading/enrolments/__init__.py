"""Enrolments in every shape. `shapes` tells the shape of one sheet, and `files` puts the sheets together."""
