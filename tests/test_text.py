"""Text files, however they were saved."""

import pytest

from sphaerica._files.text import read_text, read_with_code_page, tidy

WRITINGS = [
    ("gbk", "# 紫金山天文台观测"),
    ("gbk", "# meridian: 77°03' W"),
    ("gbk", "时间,星等"),
    ("gbk", "北京"),
    ("cp949", "서울"),
    ("gbk", "date λ β\n1863 17°46′28″"),
    ("cp932", "# 池谷・関彗星の観測"),
    ("cp932", "# meridian: 77°03' W"),
    ("cp932", "データ,等級"),
    ("cp932", "date λ β\n1863 17°46′28″"),
    ("cp949", "# 보현산 천문대 관측"),
    ("cp949", "# meridian: 77°03' W"),
    ("cp950", "# 鹿林天文台觀測"),
    ("cp1252", "# meridian: 77°03' W, 12°N"),
    ("cp1252", "Größe;Höhe ±1"),
    ("cp1252", "étoile,durée"),
    ("cp1250", "Długość;źródło"),
    ("cp1251", "ДАТА;ЗВЕЗДА"),
    ("cp1251", "Дата наблюдения"),
    ("cp1253", "sin φ = e"),
]


@pytest.mark.parametrize(("page", "writing"), WRITINGS)
def test_a_legacy_code_page_is_found(tmp_path, page, writing):
    (path := tmp_path / "t").write_bytes(f"{writing}\r\n1,2\r\n".encode(page))
    text, guessed = read_with_code_page(path)
    assert text == f"{writing}\n1,2\n"
    assert guessed


def test_the_first_letter_may_come_late(tmp_path):
    (path := tmp_path / "t").write_bytes(b"1,2\n" * 100_000 + "Звезда".encode("cp1251"))
    assert read_text(path).endswith("Звезда")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("\x1b[1;32mequinox\x1b[0m B1863", "equinox B1863"),
        ("－１２．５", "-12.5"),
        ("1\u200d2\u200c", "12"),
        ("👩\u200d💻 می\u200cرود", "👩\u200d💻 می\u200cرود"),
    ],
)
def test_what_cannot_be_seen_does_not_count(typed, meant):
    assert tidy(typed) == meant


@pytest.mark.parametrize(
    ("start", "kind"),
    [(b"PK\x03\x04", "xlsx"), (b"\xd0\xcf\x11\xe0", "xls"), (b"{\\rtf1", "RTF"), (b"%PDF", "PDF")],
)
def test_a_document_is_named_for_what_it_is(tmp_path, start, kind):
    (path := tmp_path / "t").write_bytes(start + b" 1,2")
    with pytest.raises(ValueError, match=f"{kind}.*save it as plain text"):
        read_text(path)
