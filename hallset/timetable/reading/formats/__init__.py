"""Any file as sheets of clean text."""
