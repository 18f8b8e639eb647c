"""FlatZinc in, solutions out. Internal: the public interface is the `fzn-hallset` command."""
