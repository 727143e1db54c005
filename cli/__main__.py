"""`python -m jinrolog.cli` is `jinrolog`."""

from jinrolog.cli.app import main

if __name__ == "__main__":
    main()
