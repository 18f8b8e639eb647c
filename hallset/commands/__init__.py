"""The subcommands of `hallset`, one to a module."""
