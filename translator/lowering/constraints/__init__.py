"""The functions that the registry names, one file for each family of constraints."""
