"""`python -m gtemlab`."""

from gtemlab.cli import main

main()
