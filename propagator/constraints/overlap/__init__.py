"""All-different constraints that share one core and nothing else: a sunflower. See docs/algorithm.md."""
