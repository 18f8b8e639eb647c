"""Search by weighted violations: the kernel, and its moves on networks of all-different."""
