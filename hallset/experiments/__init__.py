"""The experiments of Bessiere et al. (AAAI 2010), as campaigns of `compare`."""
