"""Choosing licences and the provider in the workbench."""

import yaml

from dalod.core import item
from dalod.core.terms import text_of
from dalod.draft.guided import Answers, guided_draft
from dalod.rights import rights_of
from tests.records import write_csv
from tests.workbench.staff import contents


def published(store):
    with store.read() as view:
        return [next(iter(each.graph().values())) for each in view.records_with_serials([1, 2])]


def codes(store):
    return [[[each.code for each in part] for part in rights_of(about)[:2]] for about in published(store)]


def test_a_records_own_licence_comes_before_the_collections(rae, store):
    rae.propose("", {"rights": "CC0 1.0", "image_rights": "CC BY 4.0"})
    rae.propose("add=1", {"name": "photo licence", "type": "image_rights"})
    rae.propose("rules=delivery:provider", {"new-value": "Hub"})
    rae.apply()
    assert rae.open("/1/specification").value("image_rights") == ["CC BY 4.0"]
    assert rae.open("/1/specification?field=photo+licence").value("type") == ["image_rights"]

    (choice,) = rae.open("/1/records/2/edit").html.xpath("//select[@aria-label='photo licence']")
    assert {"CC BY-NC 4.0", "In Copyright"} <= set(choice.value_options)
    rae.edit(2, {choice.name: "in copyright"})
    assert rae.open("/1/records/2/edit").value(choice.name) == ["in copyright"]
    assert codes(store) == [[["CC0 1.0"], ["CC BY 4.0"]], [["CC0 1.0"], ["InC"]]]
    assert "CC0 1.0" in contents(store)[1]["1"]["rights"]
    assert [text_of(about[item.PROVIDER][0]) for about in published(store)] == ["Hub", "Hub"]

    rae.propose("", {"rights": ""})
    rae.propose("field=photo+licence", button="Remove")
    assert "Choose a licence from the list" in rae.propose("", {"rights": "CC BY"}).text
    rae.apply()
    assert codes(store)[0] == [[], ["CC BY 4.0"]]
    assert "CC0" not in str(contents(store)[1])


def test_the_guided_answers_become_licences_only_if_they_are_licences(tmp_path):
    source = str(write_csv(tmp_path, ["id", "title"], ["1", "Cup"]))

    def constants(**answers):
        fields = yaml.safe_load(guided_draft(source, {}, "en", Answers({}, answers, frozenset())).yaml)[
            "fields"
        ]
        return [options for name, options in fields.items() if "all records" in name]

    assert constants(rights="CC BY 4.0", image_rights="Ask us") == [
        {"property": "dcterms:rights", "type": "rights", "value": "CC BY 4.0"},
        {"property": "dalod:imageRights", "type": "text", "value": "Ask us"},
    ]
    assert constants(rights="版權所有", image_rights="") == [
        {"property": "dcterms:rights", "value": "版權所有"}
    ]
