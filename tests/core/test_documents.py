import pytest

from jinrolog.core.support.documents import Document


@pytest.mark.parametrize("encoding", ["utf-8", "cp932", "utf-16", "euc_jis_2004"])
@pytest.mark.parametrize("padding", range(32760, 32769))
def test_a_sample_may_end_inside_a_character(encoding, padding):
    for text in ("あ" + "x" * padding + "いろは", "x" * (padding % 3) + "いろは" * 9000):
        document = Document("log", (), text.encode(encoding))
        assert text.startswith(document.head())
        assert document.text() == text
