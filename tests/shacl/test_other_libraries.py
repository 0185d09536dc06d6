"""A program that uses dalod finds pySHACL, rdflib, logging and warnings as it left them."""

import logging
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

from dalod.core.silence_warnings import silenced
from tests.shacl.helpers import on_items, turtle

PROGRAM = """
import importlib, logging, pkgutil, sys, warnings
import pyshacl.constraints, pyshacl.helper, rdflib

pyshacl.helper.get_query_helper_cls()  # pySHACL remembers this on first use.
rdflib.NORMALIZE_LITERALS = False
loggers = [logging.getLogger(name) for name in ("", "rdflib", "rdflib.term", "pyshacl", "pyshacl-validate")]
modules = [each for name, each in sys.modules.items() if name.split(".")[0] in ("pyshacl", "rdflib")]
classes = {each for module in modules for each in vars(module).values() if isinstance(each, type)}
classes = [each for each in classes if each.__module__.startswith(("pyshacl", "rdflib"))]

def state():
    found = {(each, name): id(value) for each in classes for name, value in vars(each).items() if name[:2] != "__"}
    found |= {(each, name): id(value) for each in modules for name, value in vars(each).items() if callable(value)}
    found |= {each: (each.level, each.disabled, *each.handlers, *each.filters) for each in loggers}
    return {*found.items(), ("NORMALIZE_LITERALS", rdflib.NORMALIZE_LITERALS)}

before = state()
import dalod
for module in pkgutil.walk_packages(dalod.__path__, "dalod."):
    if module.name != "dalod.__main__":
        importlib.import_module(module.name)
assert state() == before, state() ^ before

filters = list(warnings.filters)
report = dalod.validate(sys.argv[1], shapes=sys.argv[2], engine="pyshacl", jobs=1)
print(*sorted(each.fault.message.en for each in report.findings() if each.fault.constraint), sep="\\n")
assert state() == before, state() ^ before
assert warnings.filters == filters
"""
CONSTRAINTS = """
    sh:sparql [ sh:message "Found {?title}." ; sh:select "SELECT $this ?title { $this dc:title ?title }" ] ;
    sh:property [ sh:path dc:title ; ex:most 2 ] .
    ex:Short a sh:ConstraintComponent ; sh:parameter [ sh:path ex:most ] ;
        sh:validator [ sh:message "{$value} is over {$most}." ; sh:ask "ASK { FILTER (STRLEN($value) <= $most) }" ]
"""


def test_importing_and_validating_change_no_library(tmp_path):
    data = turtle(tmp_path, 'ex:a dc:identifier "a" ; dc:title "Bowl" .', "data.ttl")
    command = [sys.executable, "-c", PROGRAM, data, on_items(tmp_path, CONSTRAINTS)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.stderr, done.stdout.splitlines()) == ("", ["Bowl is over 2.", "Found Bowl."])


def test_only_the_calling_thread_is_silenced_and_only_within_the_block(recwarn, caplog):
    def complain(text):
        warnings.warn(text, stacklevel=1)
        logging.getLogger("library").error(text)

    with silenced("library"), ThreadPoolExecutor() as threads:
        complain("ours")
        threads.submit(complain, "theirs").result()
    complain("later")
    assert [str(each.message) for each in recwarn] == caplog.messages == ["theirs", "later"]
