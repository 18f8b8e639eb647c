"""Why a MiniZinc model has no solution. `diagnosis.explain` is the way in."""
