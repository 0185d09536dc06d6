"""The data files of the packages, read without importing them."""

import csv
from importlib.metadata import distribution
from pathlib import Path


def package_text(package: str, path: str) -> str:
    return Path(str(distribution(package).locate_file(path))).read_text(encoding="utf-8")


def sanmiao(table: str) -> list[dict[str, str]]:
    return list(csv.DictReader(package_text("sanmiao", f"sanmiao/data/{table}.csv").splitlines()))


def whole(number: str) -> int:
    return int(float(number))
