import pytest
from findings import Findings, Race, duration
from instruction_sets import joined
from main import PAGE, TOPICS
from page import block_of, with_findings, with_machine

BLANK = "".join(f"kept\n<!-- {name} -->\n<!-- /{name} -->\n" for name in ("headline", "a", "b"))


def test_a_topic_replaces_its_own_rows_and_section_and_nothing_else():
    page = BLANK
    for topic, race in (
        ("b", Race("old", "p", 9, 1)),
        ("a", Race("first", "p", 3e-3, 1e-3, target=2)),
        ("b", Race("second", "q", 1e-6, 2e-6, target=1)),
    ):
        page = with_findings(page, ["a", "b"], topic, Findings("Title", race.work, [race]))
    assert block_of(page, "headline")[1].split("\n")[3:5] == [
        "| [first](#a) | p | 3.0 ms | 1.00 ms | 3.0× | 2× |",
        "| [second](#b) | q | 1.00 µs | 2.0 µs | **0.50×** | 1×, **missed** |",
    ]
    assert "old" not in page
    assert "first" in block_of(page, "a")[1]
    assert page.count("kept") == 3


def test_each_instruction_set_gets_its_rows_and_those_of_a_lacking_one_stay_marked():
    def record(page, **seconds):
        found = {
            name.replace("_", "-"): Findings("T", f"method\n\n{own} s", [Race("w", "p", 8, own)])
            for name, own in seconds.items()
        }
        return with_findings(page, ["a", "b"], "a", joined(found))

    both = record(BLANK, AVX2=4, AVX_512=2)
    assert "method\n\nWith AVX2:\n\n4 s\n\nWith AVX-512:\n\n2 s" in both
    narrow = record(record(both, AVX2=5), AVX2=8)
    assert block_of(narrow, "headline")[1].strip().split("\n")[2:] == [
        "| [w, AVX2](#a) | p | 8.0 s | 8.0 s | 1.00× |  |",
        "| [w, AVX-512](#a) † | p | 8.0 s | 2.0 s | 4.0× |  |",
    ]
    assert "lacks AVX-512" in narrow
    assert record(narrow, AVX2=4, AVX_512=2) == both


def test_each_machine_is_described_once_and_while_a_section_names_it():
    page = BLANK + "<!-- machine -->\n<!-- /machine -->\n"
    for topic, machine, listed in (
        ("a", "old", "- Machine 1: old"),
        ("b", "old", "- Machine 1: old"),
        ("a", "new", "- Machine 1: old\n- Machine 2: new"),
        ("b", "new", "- Machine 2: new"),
    ):
        page = with_findings(page, ["a", "b"], topic, Findings("Title", "text"))
        page = with_machine(page, topic, machine)
        assert block_of(page, "machine")[1].strip() == listed
    assert page.count("[machine 2]") == 2


@pytest.mark.parametrize(
    ("seconds", "text"), [(61.2, "61 s"), (0.5, "500 ms"), (1.234e-9, "1.23 ns")]
)
def test_a_duration_has_a_unit_that_suits_it(seconds, text):
    assert duration(seconds) == text


def test_the_page_has_figures_for_every_topic():
    for name in ["headline", "machine", *TOPICS]:
        assert block_of(PAGE.read_text("utf-8"), name)[1].strip(), name
