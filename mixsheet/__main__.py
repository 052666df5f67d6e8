from mixsheet.cli import run

run()
