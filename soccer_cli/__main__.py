"""`python -m soccer_cli` is `soccer`."""

from soccer_cli.main import main

main()
