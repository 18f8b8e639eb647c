"""Moves that know periods, rooms and costs on pairs."""
