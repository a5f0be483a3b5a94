import pytest

SKIPPED = 77


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SHADOWLAB_CACHE", "off")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "SHADOWLAB_ASSETS"):
        monkeypatch.delenv(name, raising=False)


def pytest_sessionfinish(session, exitstatus):
    stats = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if exitstatus == 0 and "passed" not in stats:
        session.exitstatus = SKIPPED
