"""Incomplete searches. They only propose: an engine checks and completes whatever they find."""
