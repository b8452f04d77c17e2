"""Runs the notebook, and the manual's examples that need PyTorch or ONNX."""

import re
import threading
import time
from pathlib import Path

import nbformat
from jupyter_client.manager import start_new_kernel
from nbclient import NotebookClient

ROOT = Path(__file__).parents[2]


def run(page):
    names = {}
    for block in re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL):
        exec(block, names)
    return names


def test_the_guide_runs_to_its_end(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run("how-to/python.md")["action"].shape == (1,)


def test_the_notebook_shows_its_table_and_charts(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(ROOT / "examples/custom-reward.ipynb", as_version=4)
    nbformat.validate(notebook)
    NotebookClient(notebook, timeout=900).execute(cwd=str(tmp_path))
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    (table,) = [data["text/html"] for data in shown if "text/html" in data]
    assert all(f"<td>{label}</td>" in table for label in ("MaskablePPO", "dqn", "mcts"))
    assert "UNSAFE" not in table
    assert sum("image/png" in data for data in shown) == 3


def test_the_stop_button_interrupts_a_cell(monkeypatch):
    def error_of(code):
        return client.execute_interactive(code, timeout=120)["content"].get("ename")

    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"))
    manager, client = start_new_kernel()
    try:
        assert error_of("import safesched, time; safesched.evaluate('4S', 'edf')") is None
        for code in "time.sleep(1000)", "safesched.evaluate('4S', 'edf', ticks=10**12)":
            threading.Timer(1.5, manager.interrupt_kernel).start()
            assert error_of(code) == "KeyboardInterrupt"
            time.sleep(0.5)  # The kernel drops requests that closely follow an error.
        assert error_of("safesched.solve('1H2S')") is None
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
