"""`quickstart case` keeps a finished run only while all that it was made from is the same."""

from viz.results import Results
from viz.studies import study

PROGRAM = """\
#!/bin/sh
mkdir -p "$4" && echo '{"status": "done"}' > "$4/summary.json" && echo >> "$4/runs"
"""


def test_a_run_is_made_again_when_an_input_changes(tmp_path, monkeypatch):
    folder = tmp_path / "cases" / "plate"
    folder.mkdir(parents=True)
    program, earlier = tmp_path / "augkwp", tmp_path / "checkpoint.h5"
    inputs = [program, earlier, folder / "case.yaml", folder / "plate.geo"]
    for path in inputs:
        path.write_text(PROGRAM)
    program.chmod(0o755)
    monkeypatch.setattr(study, "ROOT", tmp_path)
    monkeypatch.setenv("AUGKWP", str(program))

    def count_runs():
        plate = study.Study("plate", tmp_path / "out", full=False, ranks=1)
        results = plate.run("only", "case.yaml", {"initial": str(earlier)})
        return (results.folder / "runs").read_text().count("\n")

    assert [count_runs(), count_runs()] == [1, 1]
    for count, path in enumerate(inputs, start=2):
        path.write_text(PROGRAM + "# changed\n")
        assert [count_runs(), count_runs()] == [count, count]


def test_results_take_a_folder_as_text(tmp_path):
    (tmp_path / "summary.json").write_text('{"steps": 3}')
    assert Results(str(tmp_path)).summary == {"steps": 3}
