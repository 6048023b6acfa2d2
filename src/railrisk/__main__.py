"""`python -m railrisk`."""

from railrisk.cli.app import main

main()
