"""What `help()` shows of the library's functions."""

import inspect

import pytest

import dalod
from dalod.run.options import RunOptions


@pytest.mark.parametrize("name", ["convert", "validate", "items", "graph"])
def test_every_argument_is_described(name):
    function = getattr(dalod, name)
    arguments = {*inspect.signature(function).parameters, *RunOptions.__annotations__} - {"options"}
    assert {argument for argument in arguments if f"\n    {argument}: " not in function.__doc__} == set()
