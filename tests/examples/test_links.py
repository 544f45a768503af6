"""Every relative link in the manual leads to a file, and to a heading if it names one."""

import re
from pathlib import Path

from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LINK = r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)"


def prose(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.S | re.M)


def anchors(page: Path) -> set[str]:
    """The names that GitHub gives to the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page: Path) -> list[tuple[Path, str]]:
    text = re.sub(r"`[^`]*`", "", prose(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in re.findall(LINK, text)]


def test_every_link_resolves() -> None:
    headings = {page: anchors(page) for page in PAGES}
    found = [(page, target, anchor) for page in PAGES for target, anchor in links(page)]
    assert sum(bool(anchor) for _, _, anchor in found) > 50
    broken = [
        f"{page.name}: {target.name}#{anchor}"
        for page, target, anchor in found
        if not target.exists() or (anchor and anchor not in headings.get(target, ()))
    ]
    assert broken == []


def test_the_readme_leads_to_every_page() -> None:
    assert set(PAGES[1:]) - {target for target, _ in links(PAGES[0])} == set()
