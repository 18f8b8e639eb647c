"""Cross-checking and racing solvers and encodings: `hallset compare`."""
