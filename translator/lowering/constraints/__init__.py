"""How each kind of record is posted, one file for each family."""
