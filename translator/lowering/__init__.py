"""From records to clauses and propagators."""
