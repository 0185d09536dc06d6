"""A script that calls a release's command keeps working."""

import json
import re

from tests.release.versions import TODAY


def narrowings(old, new):
    """Yield how today's flag or argument refuses or changes what the release's took. Both are click's own account."""
    if new["required"] and not old["required"]:
        yield "is now required"
    if old["multiple"] and not new["multiple"]:
        yield "can no longer be repeated"
    if new["nargs"] not in (old["nargs"], -1) or new.get("is_flag") != old.get("is_flag"):
        yield "takes another number of values"
    if old["default"] is not None and new["default"] != old["default"]:
        yield f"has lost its default, {old['default']}"
    old, new = old["type"], new["type"]
    if new["param_type"] not in (old["param_type"], "String"):
        yield f"takes {new['name']} in place of {old['name']}"
    elif "choices" in new:
        yield from (f"no longer takes {choice}" for choice in old["choices"] if choice not in new["choices"])
        if new["case_sensitive"] > old["case_sensitive"]:
            yield "now minds case"
    for bound, is_tighter in (("min", float.__gt__), ("max", float.__lt__)):
        if new.get(bound) is not None and (
            old.get(bound) is None or is_tighter(float(new[bound]), float(old[bound]))
        ):
            yield f"has a tighter {bound}"


def test_every_command_flag_and_choice_is_still_taken(released):
    old, new = released.probe("parameters"), TODAY.probe("parameters")
    assert "--role" in old["dalod user add"]
    breaks = [f"{command} is gone" for command in old.keys() - new.keys()]
    for command in old.keys() & new.keys():
        for name, parameter in old[command].items():
            faults = narrowings(parameter, new[command][name]) if name in new[command] else ["is gone"]
            breaks += [f"{command} {name} {fault}" for fault in faults]
        added = new[command].keys() - old[command].keys()
        breaks += [f"{command} now needs {name}" for name in added if new[command][name]["required"]]
    assert breaks == []


def json_paths(value, path=""):
    """The paths of all keys in a JSON value."""
    if isinstance(value, dict):
        return {f"{path}/{key}" for key in value}.union(
            *(json_paths(value[key], f"{path}/{key}") for key in value)
        )
    return set().union(*(json_paths(each, path) for each in value)) if isinstance(value, list) else set()


def test_exit_statuses_and_json_keys_are_the_same(released, tmp_path):
    examples = released.checkout / "examples"
    good = [examples / "folk-museum/records.csv", "-m", examples / "folk-museum/mapping.yaml"]
    bad = [examples / "archive/records.csv", "-m", "taiwan-historica"]
    formats = released.probe("parameters")["dalod validate"]["--format"]["type"]["choices"]
    commands = [
        *(["validate", *source, "--format", format] for source in (good, bad) for format in formats),
        *(["date", text, "--format", "json"] for text in ("1892-07-26", "唐上元二年")),
        ["convert", *bad, "--to", "dc"],
        ["convert", "absent.csv", "--to", "dc"],
        ["init", good[0]],
        ["mappings", "template", good[2]],
        ["mappings", "report", good[2], good[0]],
        ["--version"],
    ]
    old, new = (each.attempt(commands, cwd=tmp_path) for each in (released, TODAY))
    assert {result.status for result in old} == {0, 1, 2}
    for command, before, now in zip(commands, old, new, strict=True):
        assert (now.status, bool(now.out)) == (before.status, bool(before.out)), (command, now.err)
        if "json" in command:
            assert json_paths(json.loads(before.out)) - json_paths(json.loads(now.out)) == set(), command
        if "template" in command:
            assert now.out == before.out


def test_every_bundled_name_is_still_known(released):
    def names(folder, pattern):
        return [path.relative_to(folder).with_suffix("").as_posix() for path in folder.glob(pattern)]

    data = released.checkout
    mappings, shapes = names(data / "mappings", "**/*.yaml"), names(data / "shapes", "*.ttl")
    assert mappings and shapes
    good = [data / "examples/folk-museum/records.csv", "-m", data / "examples/folk-museum/mapping.yaml"]
    commands = [["mappings", "show", name] for name in mappings]
    # A user may have a copy of the release's shapes, too.
    for given in (*shapes, *(data / "shapes").glob("*.ttl")):
        commands.append(["validate", *good, "--shapes", given])
    old, new = ([each.status for each in version.attempt(commands)] for version in (released, TODAY))
    assert 2 not in old
    assert dict(zip(map(str, commands), new, strict=True)) == dict(zip(map(str, commands), old, strict=True))


def test_the_releases_mappings_drafts_and_examples_still_load(released, tmp_path):
    for number, text in enumerate(
        re.findall(r"```yaml\n(.*?)```", released.manual("mappings.md"), re.DOTALL)
    ):
        (tmp_path / f"manual-{number}.yaml").write_text(text, "utf-8")
    tables = sorted(released.checkout.glob("examples/demo/*.csv"))
    released.run(*(["init", table, "-o", tmp_path / f"{table.stem}.yaml"] for table in tables))
    files = [*tmp_path.glob("*.yaml"), *released.checkout.glob("mappings/*.yaml")]
    checks = [["mappings", "check", file] for file in files]
    # Some of the manual's examples are only parts of a mapping.
    accepted = [
        check for check, result in zip(checks, released.attempt(checks), strict=True) if result.status == 0
    ]
    assert len(accepted) > len(tables)
    TODAY.run(*accepted)
