"""Tree search: the loop, what it decides next, and what it shares with other workers."""
