"""What a column's name says about its contents and its privacy. The expected values are model-labelled."""

import pytest

from dalod.core.dublin_core import ELEMENTS
from dalod.draft.column_lexicon import lexicon
from dalod.draft.column_names import may_be_private, meanings, privacy

ROLES = {
    "id": "Accession No., Accession #, objectid, catalogNumber, 數位典藏號, 藏品总登记号, 資料番号, N° d'inventaire",
    "other_id": "Identifier ISBN, OLDNO, 舊編號",
    "title": "dc.title[en], TitMainTitle, label_en, 題名摘要, 文物名称, タイトル, Objekttitel, Título de la obra, "
    "品名/Title, Photo title, sourceResource-title",
    "other_title": "dc.title.alternative, alt_titles, 副題名",
    "creator": "artist_title, creator-full_name, dc.contributor.author, 作者-名稱, Künstler/in, Nom de l'auteur, "
    "Vervaardiger (sk_vervaardiger), 拍攝人員",
    "creator_detail": "artist-birth_date, Artist Begin Date, ConstituentID, Place of birth, 作者簡介, 作者 ID, "
    "作家生没年, Geburtsdatum, creators-description",
    "date": "Dated, date_display, Year_Made, 日期描述, 制作年（西暦）, Entstehungsjahr, Fecha de creación",
    "other_date": "accession_date, Year_Acqd, dc.date.accessioned, 入藏日期, Erwerbungsdatum, Exhibitions-BeginDate",
    "admin": "Date modified, sortNumber, images-title, title.type, 提供方式/地點, 展覽名稱, Notes, 備註, @type",
    "place": "Place Of Publication, Subject Geographic, 出土地点, Herstellungsort, Lieu de création",
    "material": "Materials, medium_display, 質地類別, 品質形状, Matériaux",
    "size": "DimensionsDisplayText, 法量, Maße, afmetingen",
    "rights": "Access rights statement, dc.rights.uri, 授權方式, ライセンス",
    "link": "ResourceURL, dc.identifier.uri, 原始資料網址",
    "image": "thumbnail-@id, imageUrl_m, 圖片網址",
    "parent": "parentId",
}
PRIVATE = """InsuranceValue, CURVALUE, acquisition.price.value, Value, Home Location, LocCurrentLocationRef, Shelf No,
    Location - Room, Donor, Accession Source, CATBY, Author Email, Internal notes, 保險價值, 库房位置, 捐赠者, 建檔人員,
    說明(內部), 収蔵場所, 購入価格, 寄贈者名, Versicherungswert, Aktueller Standort, Prix d'achat, Huidige standplaats,
    Ubicación, Est. Value, Location: Permanent, Lent by, 購買價, 所在位置, 位置/Location"""
PUBLIC = """Rights statement, Town, Geographic Location, Costume, Hotel, Shelf mark, Web address, Credit Line,
    dimension.value, dcterms:title-@value, Taxon, Magazines, 藝術價值, 出土位置, 採集人員, 典藏單位, 登錄號"""


def names(listed):
    return [name.strip() for name in listed.split(",")]


@pytest.mark.parametrize(("role", "name"), [(role, name) for role in ROLES for name in names(ROLES[role])])
def test_role(role, name):
    assert meanings(name)[0].role == role


@pytest.mark.parametrize(
    ("better", "worse"),
    [
        ("accession_number", "id"),
        ("數位典藏號", "入藏登錄號"),
        ("Title", "Name"),
        ("Title", "Image title"),
        ("displayDate", "beginDate"),
        ("Display Name", "Alpha Sort"),
        ("作品名", "作品名かな"),
    ],
)
def test_rivals_for_a_role(better, worse):
    first, second = meanings(better)[0], meanings(worse)[0]
    assert first.role == second.role
    assert first.score > second.score


@pytest.mark.parametrize(
    ("name", "part"),
    [
        ("datebegin", "start"),
        ("DateEndYear", "end"),
        ("卷件結束日期", "end"),
        ("Datierung von", "start"),
        ("Date from/to", ""),
        ("Date (YYYY-MM-DD)", ""),
        ("height_cm", "height"),
        ("Height unit", "unit"),
        ("Size (HxW)", ""),
        ("artist_last_name", "family"),
        ("creator.role", "role"),
    ],
)
def test_part(name, part):
    assert meanings(name)[0].part == part


@pytest.mark.parametrize(
    ("name", "language"),
    [
        ("title_en", "en"),
        ("dc.title[zh_TW]", "zh-TW"),
        ("英文品名", "en"),
        ("titleTC", "zh-Hant"),
        ("Titre de l'œuvre", ""),
    ],
)
def test_language(name, language):
    assert (meanings(name)[0].role, meanings(name)[0].language) == ("title", language)


def test_a_date_of_publication_has_its_own_property():
    assert meanings("dc.date.issued")[0][2:4] == ("dcterms:issued", "date")


def test_only_a_readable_name_is_a_label():
    assert [meanings(name)[0].label for name in ("材質", "creation_date", "subject (2)")] == ["材質", "", ""]


def test_a_bundled_mapping_explains_a_name_with_unknown_words():
    assert meanings("瓷器部位")[0].element == "subject"


@pytest.mark.parametrize("name", ["", "  ", "123", "()", "Candidate", "zzz", "title" * 100])
def test_an_unknown_name_has_no_meaning(name):
    assert (meanings(name), privacy(name)) == ([], None)


@pytest.mark.parametrize("name", names(PRIVATE))
def test_private(name):
    assert privacy(name)


@pytest.mark.parametrize("name", names(PUBLIC))
def test_public(name):
    assert privacy(name) is None
    assert not may_be_private(name)


@pytest.mark.parametrize(
    "name", ["location", "Location 2", "Location Name", "Location of item", "典藏地點", "所在地"]
)
def test_the_values_decide_whether_a_location_is_private(name):
    assert privacy(name) is None
    assert may_be_private(name)


def test_the_data_names_only_what_it_defines():
    known = lexicon()
    used = {sense for senses in known.scores.values() for sense in senses}
    paired = {sense for pair, result in known.pairs.items() for sense in (*pair, result)}
    assert (used | paired | set(ELEMENTS)) - {"any", "unknown"} <= set(known.senses)
    assert set(known.parts.values()) == {part for group, _ in known.part_groups for part in group}
    assert {sense.element for sense in known.senses.values()} <= {"", *ELEMENTS}
