import pytest

from katapair import Article, extract_pairs


@pytest.mark.parametrize(
    ("lang", "ja", "target", "tsuji", "dice_alone"),
    [
        ("fr", "キャンプ", "Ils campent au camp.", "camp", "campent"),
        ("en", "ライト", "They write by the light.", "light", "write"),
        ("en", "レンド", "It is Lend who lends.", "Lend", "lends"),
    ],
)
def test_tsuji_takes_nouns_and_names_with_no_tagger(lang, ja, target, tsuji, dice_alone):
    def targets(method):
        options = {"lang": lang, "method": method, "threshold": 0.6, "all_pairs": True}
        return {p.target for p in extract_pairs([Article("a", f"{ja}だ。", target)], **options)}

    assert targets("tsuji") == {tsuji}
    assert targets("dice") == {tsuji, dice_alone}
