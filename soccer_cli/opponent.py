"""Keeps the released command `python -m soccer_cli.opponent` working."""

import runpy

if __name__ == "__main__":
    runpy.run_module("soccer_match.opponent", run_name="__main__")
