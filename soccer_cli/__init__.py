"""The `soccer` command and its subcommands."""
