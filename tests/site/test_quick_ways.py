"""The short ways by which pages are made give what the general ways give."""

import threading
from contextlib import suppress

import pytest
from jinja2 import UndefinedError
from markupsafe import Markup, escape

from dalod.core.messages import verbatim
from dalod.templates import environment
from dalod.web.turns import Turns


class Html:
    def __html__(self):
        return "<i>"


class Word(str):
    pass


@pytest.mark.parametrize(
    "value",
    ["", "臺<a b='&amp;\">", Word("<"), Markup("<b>"), Html(), verbatim(Markup("<")), 1.5, None, ["<"]],
)
def test_a_template_escapes_as_markupsafe_does(value):
    template = environment().from_string(
        "{% macro m(v) %}{{ v }}{% endmacro %}{% set s %}{{ v }}{% endset %}{{ v }}|{{ m(v) }}|{{ s }}"
    )
    assert template.render(v=value) == "|".join([escape(value)] * 3)


def test_a_template_still_refuses_an_unknown_name():
    with pytest.raises(UndefinedError):
        environment().from_string("{{ missing }}").render()


def in_a_turn(turns, action):
    def work():
        with turns.take():
            action()

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    return thread


def test_a_turn_waits_for_the_one_before_it_even_if_that_fails():
    turns, done = Turns(longest=60), threading.Event()
    with suppress(ZeroDivisionError), turns.take():
        in_a_turn(turns, done.set)
        assert not done.wait(0.05)
        raise ZeroDivisionError
    assert done.wait(30)


def test_a_slow_turn_does_not_hold_up_the_others():
    turns, done = Turns(longest=0.01), []
    with turns.take():
        for thread in [in_a_turn(turns, lambda: done.append(1)) for _ in range(3)]:
            thread.join(30)
        assert len(done) == 3
