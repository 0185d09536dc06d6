"""Editing the rules that withhold records, and edits that touch those rules."""

import pytest

from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification import pending_changes
from dalod.workbench.specification.revision import EditRefused
from tests.records import write_json, write_mapping

GUARDED = """
    id: n
    fields:
      n:
      state: {codes: states, aliases: status}
      photo-file:
      photo-note:
      photo-use: {codes: uses}
    dc: {title: "{n}", identifier: "{n}"}
    code_lists: {states: [draft, done], uses: [open, staff]}
    withhold: {status: Draft}
    images:
      file: "{photo-file}"
      caption: "{photo-note}"
      restricted: {unless: {photo-use: open}}
      description: photo
"""


def public_count(store):
    with store.read() as view:
        return view.collections[1].live


def test_a_rule_is_added_and_removed_with_its_effect_counted(rae, store):
    refused = rae.propose("rules=withhold", {"withhold-field": "kind", "withhold-values": "glass"})
    assert "kind cannot be glass" in refused.text
    page = rae.propose("rules=withhold", {"withhold-field": "shelf", "withhold-values": "vault-7\r\nvault-8"})
    assert page.texts("//ul[@class='withholding']//span") == ["shelf is vault-7 or vault-8"]
    assert "1 record that is public now will be withheld" in rae.open("/1/specification/review").text
    rae.apply()
    assert public_count(store) == 1
    rae.propose("field=shelf", {"name": "place"})
    assert "will be published" not in rae.open("/1/specification/review").text
    rae.propose("rules=withhold", button="Remove")
    assert "1 record that is withheld now will be published" in rae.open("/1/specification/review").text
    rae.apply()
    assert public_count(store) == 2


def test_a_rule_applies_to_every_record_beside_a_renamed_term(rae, store):
    rename = {"do": "rename_term", "codes": "forms", "label": "jar", "new": "urn"}
    with store.read() as view:
        pending_changes.save_steps(store, "rae", CollectionContext(view, 1), [[rename]])
    rae.propose("rules=withhold", {"withhold-field": "kind", "term:kind": "porcelain"})
    rae.propose("rules=dacatalog:creator", {"new-value": "Example Museum"})
    rae.apply()
    assert public_count(store) == 1


def test_edits_follow_into_the_rules_or_are_refused(load, tmp_path):
    load(write_json(tmp_path, {"n": "1", "state": "done"}), write_mapping(tmp_path, GUARDED))
    with load.store.read() as view:
        context = CollectionContext(view, 1)
        changes = [
            {"do": "add", "name": "status"},
            {"do": "rename", "name": "state", "new": "stage"},
            {"do": "rename", "name": "photo", "new": "view"},
            {"do": "rename", "name": "view-note", "new": "remark"},
            {"do": "remove", "name": "view-file"},
            {"do": "rename_term", "codes": "states", "label": "draft", "new": "begun"},
            {"do": "rename_term", "codes": "uses", "label": "open", "new": "free"},
        ]
        document = pending_changes.replay(context, changes).portable().document()
        assert document["withhold"] == [{"stage": ["Draft", "begun"]}]
        assert document["images"] == {
            "caption": "{remark}",
            "restricted": {"unless": {"view-use": ["free", "open"]}},
            "description": ["view", "remark"],
        }
        for change in (
            {"do": "remove", "name": "state"},
            {"do": "remove", "name": "photo"},
            {"do": "remove_term", "codes": "states", "label": "draft"},
            {"do": "remove_term", "codes": "uses", "label": "open"},
        ):
            with pytest.raises(EditRefused, match=r"withheld|restricted"):
                pending_changes.replay(context, [change])
