"""The portfolio of searches, and what each needs from the model."""
