"""The Python in the docs runs, and prints what its comments say."""

import re
import runpy

import pytest

from conftest import ROOT


@pytest.mark.parametrize("page", ["python.md", "tutorial.md"])
def test_python_blocks(page, capsys, tmp_path):
    text = (ROOT / "docs" / page).read_text()
    source = "\n".join(re.findall(r"^```python\n(.*?)^```$", text, re.DOTALL | re.MULTILINE))
    (tmp_path / "page.py").write_text(source)
    runpy.run_path(str(tmp_path / "page.py"))
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*# (.*)", source)
