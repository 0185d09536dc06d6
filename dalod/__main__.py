"""Run the command as `python -m dalod`."""

from dalod.cli import main

if __name__ == "__main__":
    main(prog_name="dalod")
