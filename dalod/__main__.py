from dalod.cli import main

main(prog_name="dalod")
