import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair import InputError
from katapair.corpus.input import InputFile
from katapair.corpus.lists import read_katakana_list, read_target_list
from katapair.corpus.numbers import parse_count
from katapair.corpus.tables import parse_table
from support import write

cells = st.text(st.sampled_from("aé ,;\"'"), max_size=6).map(lambda text: f"x{text}x")


@given(st.lists(cells, min_size=1, max_size=5), st.sampled_from(",;"))
def test_tables_read_what_a_spreadsheet_writes(targets, delimiter):
    buffer = io.StringIO()
    rows = [("Target", "Katakana"), *((target, "ホテル") for target in targets)]
    csv.writer(buffer, delimiter=delimiter, lineterminator="\n").writerows(rows)
    table = parse_table(InputFile.of_text(buffer.getvalue(), "a"), ("katakana", "target"))
    assert [row.cells["target"] for row in table.rows] == targets


@given(st.text(st.sampled_from('aホ1\t,;"\n #{')))
def test_any_text_gives_a_table_or_a_named_error(text):
    try:
        table = parse_table(InputFile.of_text(text, "a.csv"), ("katakana", "target"))
        assert all({"katakana", "target"} <= row.cells.keys() for row in table.rows)
    except InputError as error:
        assert str(error).startswith("a.csv")


@given(st.integers(0, 10**12), st.sampled_from(["", ",", ".", " ", "\u202f", "'"]))
def test_counts_with_any_thousands_separator(count, separator):
    assert parse_count(f"{count:,}".replace(",", separator)) == count


@pytest.mark.parametrize("text", ["", "-1", "1.5", "many", "1e3"])
def test_other_things_are_not_counts(text):
    assert parse_count(text) is None


@pytest.mark.parametrize("row", ["{0}\t{1}", "{1}\t{0}", "{0},{1}", "{0} {1}", "  {1} {0}"])
def test_counts_stand_on_either_side(tmp_path, row):
    counts = {"hotel": 12, "los angeles": 3}
    path = write(tmp_path / "a", "\n".join(row.format(*item) for item in counts.items()))
    assert read_target_list(path) == counts


@given(
    st.lists(st.tuples(st.sampled_from(["ホテル", "ｽｷｰ", "パリ"]), st.integers(0, 99)), min_size=1)
)
def test_repeated_entries_add_up(tmp_path, rows):
    counts = read_katakana_list(write(tmp_path / "a", "".join(f"{w}\t{n}\n" for w, n in rows)))
    assert counts == {word: sum(n for w, n in rows if w == word) for word, _ in rows}


def test_a_raw_log_is_counted_by_its_katakana(tmp_path):
    path = write(tmp_path / "log", "パリのホテル 格安\nホテル\n天気\nクロード・モネの絵\n")
    assert read_katakana_list(path) == {"パリ": 1, "ホテル": 2, "クロード・モネ": 1}


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (read_katakana_list, "\n", "empty file"),
        (read_katakana_list, "hotel\n", "line 1: no katakana .* swapped"),
        (read_target_list, "ホテル\n", "line 1: Japanese .* swapped"),
        (read_katakana_list, "ホテル\t3\nパリ\t2\nスキー\tx\n", "line 3: the count 'x'"),
    ],
)
def test_bad_lists_name_the_file_and_line(tmp_path, read, text, message):
    with pytest.raises(InputError, match=f"list.txt[,:] {message}"):
        read(write(tmp_path / "list.txt", text))


@pytest.mark.parametrize("count", ["1200", "1,200", "1200.0", "1.2E+03", "1,2E+03"])
def test_counts_as_spreadsheets_write_them(count, tmp_path):
    path = write(tmp_path / "list.txt", f"hotel\t{count}\n")
    assert read_target_list(path, None, pytest.fail) == {"hotel": 1200}


@pytest.mark.parametrize("first", ["ノート\tnote", "コメント\tcomment", "タグ\ttag"])
def test_a_first_pair_that_reads_like_headings_is_kept(first):
    file = InputFile.of_text(f"{first}\nホテル\thotel\nピアノ\tpiano\n", "a")
    assert len(parse_table(file, ("katakana", "target")).rows) == 3


@pytest.mark.parametrize("first", ["context", "title", "file name"])
def test_a_first_word_that_could_head_some_other_table_is_an_entry(tmp_path, first):
    assert read_target_list(write(tmp_path / "a", f"{first}\nhotel\n")) == {first: 1, "hotel": 1}
    assert read_target_list(write(tmp_path / "b", f"{first}\n")) == {first: 1}
    assert read_target_list(write(tmp_path / "c", "words\nhotel\n")) == {"hotel": 1}
