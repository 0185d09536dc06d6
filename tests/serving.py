"""Fixtures for a real server, and for a browser that may not leave it."""

import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager

import pytest

ADDRESSES = set()
"""Of the servers that the tests have running."""
_LIGHT = ("--disable-gpu", "--disable-software-rasterizer", "--disable-smooth-scrolling")
"""Chromium's switches for a machine without a graphics card, where emulating one is most of its work."""


@contextmanager
def running(*arguments, program=(sys.executable, "-m", "dalod"), **options):
    """Runs a command that serves, and gives its address, as http://127.0.0.1:PORT."""
    command = [*map(str, (*program, *arguments)), "--port", "0"]
    with tempfile.TemporaryFile() as log:
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, **options) as process:
            announced = re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline().decode())
            address = announced and announced[0]
            ADDRESSES.add(address)
            try:
                if address:
                    yield address
            finally:
                ADDRESSES.discard(address)
                process.terminate()
        log.seek(0)
        errors = log.read().decode(errors="replace")
    assert address and process.returncode == 0 and "Traceback" not in errors, errors


@pytest.fixture
def serve():
    """`serve(store, *flags)` runs `dalod serve` on a Store or its folder until the test ends."""
    with ExitStack() as servers:
        yield lambda store, *flags: servers.enter_context(
            running("serve", "--store", getattr(store, "folder", store), *flags)
        )


@pytest.fixture(scope="session")
def browser():
    names = ("chromium-headless-shell", "chromium", "chromium-browser")
    program = next(filter(None, map(shutil.which, names)), None)
    if not program:
        pytest.skip("needs Chromium on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_LIGHT)


@pytest.fixture
def new_page(browser):
    """`new_page(**options)` is a visitor with cookies of their own. The options are Playwright's `new_context`'s."""
    outside = []

    def is_outside(url):
        return not any(url.startswith(f"{address}/") for address in ADDRESSES)

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    def make(**options):
        context = browser.new_context(**{"locale": "en-GB"} | options)
        contexts.callback(context.close)
        context.route(is_outside, refuse)
        return context.new_page()

    with ExitStack() as contexts:
        yield make
    assert not outside, "The page asked for something outside the site."


@pytest.fixture
def page(new_page):
    return new_page()
