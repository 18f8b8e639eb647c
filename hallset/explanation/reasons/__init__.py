"""Counting reasons for a conflict, each as a sentence."""
