import pytest

from tests.core.formats.support import notes, read, refusal


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["José", "Müller", "Françoise", "Åsa", "O\u2019Neil", "Conceição"]),
        ("cp1250", ["Michał", "Małgorzata", "Łukasz", "Dąbrowski", "Wiśniewski", "Żaneta"]),
        ("cp1251", ["Москва", "Петербург", "Новосибирск", "Казань", "Екатеринбург", "Самара"]),
        ("cp932", ["東京", "さいたま", "大阪", "つくば", "名古屋", "ひろしま"]),
        *(
            (encoding, names.split())
            for encoding, names in [
                ("cp1252", "Hélène Søren Niccolò"),
                ("cp1252", "pêche guêpe pâtes croûtes cœur"),
                ("cp1252", "João Simões 1º m³ £5"),
                ("cp1252", "Þórður Sigríður Guðrún"),
                ("cp1250", "Dvořák Jiří Němec"),
                ("cp1250", "Petőfi Győr Kovács"),
                ("cp1250", "Petrović Kovačić"),
                ("cp1250", "Braşov Mădălina"),
                ("cp1254", "Ayşe Y\u0131lmaz İbrahim Doğan"),
                ("cp1257", "Jānis Bērziņš"),
                ("cp1255", "דוד שרה מרים"),
                ("cp932", "田中 佐藤"),
                ("cp936", "张伟 王芳 北京"),
                ("cp949", "김민수 이영희"),
                ("mac_roman", "José Müller François"),
                ("cp850", "José Müller Jörg"),
            ]
        ),
    ],
)
def test_a_code_page_is_guessed_and_reported(encoding, names):
    content = "".join(f"{names[at - 1]},{name}\n" for at, name in enumerate(names)).encode(encoding)
    assert set(read(content).table.names) == set(names)
    assert "`encoding=NAME`" in notes(content)


def test_the_first_accent_may_come_late():
    assert read(b"a,b\n" * 200_000 + b"b,caf\xe9\n").table.names[-1] == "café"


def test_the_option_decides():
    assert read(b"a,\xe9\n", encoding="cp1251").table.names == ["a", "й"]
    refusal(b"a,b\r\nb,\xe9\n", "not valid utf-8", 2, encoding="utf8")
    for name in ("klingon", "hex", "idna", "a\0"):
        refusal(b"a,b\n", "unknown", encoding=name)
