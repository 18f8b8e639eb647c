"""The constraint engine. Internal: the public interface is the `hallset` package."""
