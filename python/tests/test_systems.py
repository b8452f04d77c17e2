import pytest

import safesched
from safesched import Task


def test_builds_a_system_with_units_rounded_on_the_safe_side(tmp_path):
    tasks = [
        Task("gyro", "hard", "0.25 ms", "2.05 ms", "2.05 ms", priority=1),
        Task("video", "soft", {6: 0.8, 14: 0.2}, 330, 330, 3, preemptive=True, guarantee="3 of 5"),
    ]
    system = safesched.build_system(tasks, name="drone", tick="100us", preemptive=False)
    gyro, video = system["tasks"]
    assert (gyro["computation"], gyro["deadline"], gyro["preemptive"]) == (3, 20, False)
    assert (video["guarantee"], video.get("preemptive", True)) == ("3 of 5", True)
    for name in "drone.yaml", "drone.json":
        safesched.save_system(system, tmp_path / name)
        assert safesched.load_system(tmp_path / name) == system
    with pytest.raises(safesched.InputError, match="overwrite=True"):
        safesched.save_system("2H5S", tmp_path / "drone.yaml")
    assert safesched.load_system(tmp_path / "drone.yaml") == system


def test_a_bad_task_is_named():
    with pytest.raises(safesched.InputError, match='"decode".*deadline 9'):
        safesched.build_system([Task("decode", "hard", 1, 9, 8)])


def test_generates_by_seed():
    system = safesched.generate_system(seed=7, hard=3, soft=4, soft_utilisation=0.9)
    assert [task["kind"] for task in system["tasks"]] == ["hard"] * 3 + ["soft"] * 4
    assert system == safesched.generate_system(seed=7, hard=3, soft=4, soft_utilisation=0.9)
    assert system != safesched.generate_system(seed=8, hard=3, soft=4, soft_utilisation=0.9)
    with pytest.raises(safesched.InputError, match='Did you mean "hard"'):
        safesched.generate_system(hrad=3)


@pytest.mark.filterwarnings("ignore:No deadline given")
def test_imports_a_table_with_the_options_of_the_command(tmp_path):
    table = tmp_path / "tasks.csv"
    rows = "name,wcet (ms),period (ms),cpu", "a,0.25,1,0", "video,9,10,0", "b,1,2,1", "c,1,4,1"
    table.write_text("\n".join(rows))
    imported = safesched.import_system(table, tick="100us", cpu=0, soft={"vid*": 5})
    assert [(task["computation"], task.get("cost")) for task in imported.system["tasks"]] == [
        (3, None),
        (90, 5),
    ]
    assert imported.schedulable is True
    assert "100 us" in str(imported)
    assert safesched.import_system(table, tick="100us", cpu=0).schedulable is False
    assert len(safesched.import_system(table, cpu=1, skip=["c"]).system["tasks"]) == 1
    for options, message in [({"cpu": "each"}, "one of: 0, 1"), ({"tik": "1ms"}, "tick")]:
        with pytest.raises(safesched.InputError, match=message):
            safesched.import_system(table, **options)
    with pytest.raises(safesched.InputError, match="Give its system"):
        safesched.SchedulingEnv(imported)


@pytest.mark.filterwarnings("ignore:No deadline given")
def test_a_withheld_verdict_stays_withheld_in_a_comparison(tmp_path):
    table = tmp_path / "tasks.csv"
    table.write_text("name,wcet (ms),period (ms),blocking (ms)\na,1,4,2\nb,1,8,1")
    imported = safesched.import_system(table, tick="1ms")
    assert imported.schedulable is None
    assert "blocking" in str(safesched.compare(imported.system, ["edf"], ticks=100))


def test_the_generator_warns_of_periods_that_it_shortened() -> None:
    with pytest.warns(UserWarning) as said:
        safesched.generate_system(
            shortest_period=10**6, hard=4, hard_utilisation=0.99, non_preemptive=1
        )
    assert "were shortened" in str(said[0].message)


def test_a_built_system_keeps_its_interrupts_sections_and_decision_time() -> None:
    task = Task("fault", "hard", "100us", "2ms", "2ms", critical_section="20us", sporadic=True)
    uart = safesched.Interrupt("uart", "2us", "1ms", burst=16)

    system = safesched.build_system([task], tick="10us", decision_time="10us", interrupts=[uart])

    assert (system["version"], system["decision_time"]) == (3, 1)
    assert system["interrupts"] == [
        {"name": "uart", "computation": 0.2, "interarrival": 100, "burst": 16}
    ]
    assert (system["tasks"][0]["critical_section"], system["tasks"][0]["sporadic"]) == (2, True)
    assert safesched.load_system(system) == system
