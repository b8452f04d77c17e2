"""The API reference is made from the docstrings, so their examples must run."""

import dataclasses
import inspect
import re
from pathlib import Path

import pytest

import safesched

PUBLIC = {"safesched": safesched} | {name: getattr(safesched, name) for name in safesched.__all__}
EXAMPLES = {
    f"{name}-{number}": code
    for name, value in PUBLIC.items()
    for number, code in enumerate(
        re.findall(r"```python\n(.*?)```", inspect.getdoc(value) or "", re.DOTALL)
    )
}


def test_every_public_name_has_a_docstring_of_its_own() -> None:
    def written(name: str, value: object) -> bool:
        text = value.__doc__ or ""
        return bool(text) and not (dataclasses.is_dataclass(value) and text.startswith(f"{name}("))

    assert [name for name, value in PUBLIC.items() if not written(name, value)] == []
    assert len(EXAMPLES) >= 10


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_runs(name: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    exec(EXAMPLES[name], {"safesched": safesched})
