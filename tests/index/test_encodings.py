import pytest

from beryllium_lsp.steps.text import decode

CODE = "int f(int x) {\n    return x + 1;\n}\n" * 200


@pytest.mark.parametrize(
    ("encoding", "comment"),
    [
        ("cp932", "表の要素を小さい順に並べ替えて、その結果を返します。"),
        ("euc_jp", "表の要素を小さい順に並べ替えて、その結果を返します。"),
        ("gbk", "把列表中的数字从小到大排好，然后返回第一个。"),
        ("big5", "把列表中的數字從小到大排好，然後傳回第一個。"),
        ("cp949", "목록의 값을 작은 것부터 차례로 정렬하여 돌려준다."),
        ("cp1251", "Возвращает наибольший общий делитель двух чисел."),
        ("cp1250", "Zwraca największy wspólny dzielnik; używa pętli."),
        ("cp1252", "Devolve a posição, não a solução; “ação” é só isso. Größe: 3 m³"),
    ],
)
def test_a_comment_is_enough_to_tell_a_legacy_encoding(encoding, comment):
    text = f"{CODE}// {comment}\n{CODE}"
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize("start", ["# -*- coding: koi8-r -*-\n", "#!/usr/bin/python\r# coding=koi8_r\r"])
def test_the_coding_line_decides(start):
    assert decode(f"{start}я = 1".encode("koi8-r")) == f"{start}я = 1"


@pytest.mark.parametrize(
    "name", ["nonsense", "utf-8", "utf-16", "zlib", "rot13", "idna", "cp037", "undefined"]
)
def test_a_coding_line_that_cannot_be_true_is_passed_over(name):
    assert decode(f"# coding: {name}\ncafé".encode("cp1252")) == f"# coding: {name}\ncafé"
