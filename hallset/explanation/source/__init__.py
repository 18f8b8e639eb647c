"""Reading and rewriting the user's MiniZinc."""
