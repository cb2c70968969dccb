import re

import pytest
from support.manual import FENCED, PAGES, text_of
from support.program import ROOT

LINKING = [*PAGES, "CONTRIBUTING.md", *(f"results/{p.name}" for p in ROOT.glob("results/*.md"))]


def links_of(page):
    """Each as its file and its anchor."""
    prose = re.sub(r"`[^`\n]*`", "", FENCED.sub("", text_of(page)))
    for link in re.findall(r'(?:\]\(|src=")([^)"\s]+)', prose):
        if "://" not in link:
            path, _, anchor = link.partition("#")
            yield ((ROOT / page).parent / path if path else ROOT / page).resolve(), anchor


def anchors_of(file):
    """As GitHub makes them."""
    text = FENCED.sub("", file.read_text("utf-8"))
    titles = (re.sub("<.*?>", "", title) for title in re.findall(r"(?m)^#+ (.*)", text))
    made = (re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles)
    return {*made, *re.findall(r'<a id="(.*?)"', text)}


@pytest.mark.parametrize("page", sorted(LINKING))
def test_every_link_leads_somewhere(page):
    broken = [
        f"{file}#{anchor}"
        for file, anchor in links_of(page)
        if not file.exists() or (anchor and anchor not in anchors_of(file))
    ]
    assert broken == []


def test_the_readme_lists_every_page():
    listed = {file for file, _ in links_of("README.md")}
    assert [page for page in PAGES[1:] if ROOT / page not in listed] == []
