"""A comparison as tables and plots, in the terminal and on a page."""
