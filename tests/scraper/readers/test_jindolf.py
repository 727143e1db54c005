import re
from dataclasses import replace

import pytest
import synthetic_site as made

from jinrolog.core import InputError
from jinrolog.scraper import load

XML = made.jindolf()


@pytest.mark.parametrize("namespace", [401, 501])
def test_both_namespaces_give_the_record_of_the_pages(read, tmp_path, namespace):
    [from_pages] = load(made.save_pages(tmp_path / "pages"))
    assert read(made.jindolf(namespace=namespace)) == replace(from_pages, source="jindolf")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_saved_in_another_encoding(read, encoding):
    assert read(XML.replace("\n", "\r\n").encode(encoding)) == read(XML)


def test_a_prefix_for_the_namespace(read):
    assert read(re.sub("<(/?)(?=[a-z])", r"<\1j:", XML).replace("xmlns=", "xmlns:j=")) == read(XML)


@pytest.mark.parametrize(("code", "character"), [("8740", "①"), ("82", "?"), ("zz", "?")])
def test_raw_data_gives_the_sites_character_or_its_stand_in(read, code, character):
    raw = f'参<rawdata encoding="Shift_JIS" hexBin="{code}">?</rawdata>りました'
    assert read(XML.replace("参りました", raw)).posts[-1].text == f"参{character}りました。"


def test_no_dtd_is_fetched(read, site):
    assert read(XML.replace("archive.dtd", f"{site.url}/archive.dtd")).problem is None
    assert site.requests == []


@pytest.mark.parametrize("declaration", ['<!ENTITY word "expanded">', '<!ENTITY word SYSTEM "{file}">', ""])
def test_no_entity_is_expanded(read, tmp_path, declaration):
    (tmp_path / "word.txt").write_bytes(b"expanded")
    subset = declaration.format(file=(tmp_path / "word.txt").as_uri())
    with pytest.raises(InputError, match="entities"):
        read(XML.replace('"archive.dtd"', f'"archive.dtd" [{subset}]').replace("参りました", "&word;"))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("</village>", "", "broken or cut off"),
        ("wolfg", "other", "landId"),
        ('vid="9014"', 'vid="x"', "<village> in line 3 has no valid vid"),
        ('day="2"', 'day="1"', "two for one day"),
        ('type="grave"', 'type="dream"', "no valid type"),
        ('target="avatar2"', 'target="nemo"', "no valid target"),
    ],
)
def test_damage_is_named(read, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(XML.replace(old, new))


def test_incomplete_archives_have_a_problem(read):
    assert (
        read(re.sub('(?s)<period type="progress" day="3">.*?</period>', "", XML)).problem
        == "day 3 is missing"
    )
    assert (
        "before all of it was disclosed" in read(XML.replace('day="2"', 'day="2" disclosure="hot"')).problem
    )


def test_the_archivers_overline_and_yen_are_the_tilde_and_backslash(read):
    assert read(XML.replace("参りました", "‾¥")).posts[-1].text == "~\\。"


def test_a_village_marked_as_invalid_has_a_problem(read):
    marked = re.sub(r' isValid="\w+"', "", XML).replace(" vid=", ' isValid="false" vid=')
    assert "no valid result" in read(marked).problem


def test_a_split_archive(read, tmp_path):
    folder = tmp_path / "split"
    folder.mkdir()

    def move_out(period):
        name = f"period-{len(list(folder.iterdir()))}.xml"
        own = period[0].replace("<period", '<period xmlns="http://jindolf.sourceforge.jp/xml/ns/501"')
        (folder / name).write_text(own, encoding="utf-8")
        return f'{period[1]} xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="{name}"/>'

    rest = re.sub("(?s)(<period[^>]*)>.*?</period>", move_out, XML)
    (folder / "village.xml").write_text(rest, encoding="utf-8")
    assert load(folder) == [read(XML)]
    (folder / "period-1.xml").unlink()
    with pytest.raises(InputError, match=r"village\.xml: .*lacks period-1\.xml"):
        load(folder)


def test_a_village_archived_in_play_is_unfinished(read):
    days = re.sub(r'(?s)<period[^>]*day="3".*</period>', "", re.sub(r' state="\w+"', "", XML))
    village = read(days.replace(" vid=", ' state="progress" vid='))
    assert (village.finished, village.problem, village.winner) == (False, None, None)
    assert {each.last_day for each in village.players if each.fate == "unknown"} == {2}
