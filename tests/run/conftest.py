from tests.commands.conftest import in_a_collection  # noqa: F401
