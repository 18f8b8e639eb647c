"""The tables other than enrolments: a module for each, over `table.read_table`."""
