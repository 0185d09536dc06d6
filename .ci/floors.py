"""Print pip constraints that hold each requirement in pyproject.toml at its lowest version."""

import re
import sys
import tomllib
from itertools import chain
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
for requirement in chain(project["dependencies"], *project["optional-dependencies"].values()):
    if floor := re.match(r"([\w.-]+)[^;]*?>=\s*([\w.]+)", requirement):
        print(f"{floor[1]}=={floor[2]}")
    elif requirement in project["dependencies"]:
        sys.exit(f"Give {requirement} a lowest version in pyproject.toml, with >=.")
