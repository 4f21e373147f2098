"""The command line finds the project that the build reads."""

import pytest

from siltrace.model.findings import CannotRun
from siltrace.reading.files.locate import default_project

OURS = "{siltrace: {project_dir: safety}}"
OTHER = "{siltrace: {project_dir: other}}"
CONFIGS = {
    "a group": (f"plugins: [{{group: {{enabled: true, plugins: [{OURS}]}}}}]", "safety"),
    "a group that is off here": (f"plugins: [{{group: {{enabled: !ENV UNSET, plugins: {OURS}}}}}]", "safety"),
    "the group that is on": (
        f"plugins: [{{group: {{plugins: {OTHER}}}}}, {{material/group: {{enabled: true, plugins: {OURS}}}}}]",
        "safety",
    ),
    "a variable": ("plugins: [{siltrace: {project_dir: !ENV FOLDER}}]", "safety"),
    "a variable's default": ("plugins: [{siltrace: {project_dir: !ENV [UNSET, safety]}}]", "safety"),
    "an unset variable": ("plugins: [{siltrace: {project_dir: !ENV UNSET}}]", "project"),
    "docs_dir from a variable": ("docs_dir: !ENV FOLDER\nplugins: {siltrace: {project_dir: inner}}", "safety/inner"),
    "inherited": ("INHERIT: base.yml\nplugins: {siltrace: {}, search: {}}", "other"),
    "a list replaces what is inherited": ("INHERIT: base.yml\nplugins: [siltrace]", "project"),
    "tags elsewhere": (
        f"a: !relative $config_dir\nb: !!python/name:no.such ''\nc: !!python/object/apply:no {{}}\nplugins: {OURS}",
        "safety",
    ),
    "an anchor": ("extra: &ours {project_dir: safety}\nplugins: {siltrace: {<<: *ours}}", "safety"),
    "an empty file": ("", "project"),
}


@pytest.fixture
def site(tmp_path, monkeypatch):
    (tmp_path / "safety/inner").mkdir(parents=True)
    (tmp_path / "base.yml").write_text(f"plugins: {OTHER}")
    monkeypatch.setenv("FOLDER", "safety")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(("config", "folder"), CONFIGS.values(), ids=CONFIGS)
def test_the_folder(site, config, folder):
    (site / "mkdocs.yml").write_text(config)
    assert default_project() == site / folder


@pytest.mark.parametrize(
    "config",
    [
        pytest.param("plugins: [", id="bad YAML"),
        pytest.param("- a", id="a list"),
        pytest.param("INHERIT: mkdocs.yml", id="a circle"),
        pytest.param("INHERIT: gone.yml", id="no parent"),
        pytest.param("plugins: {siltrace: {project_dir: !!python/name:os.curdir ''}}", id="a computed folder"),
        pytest.param(f"plugins: [{OURS}, {OTHER}]", id="two projects"),
    ],
)
def test_no_folder_is_guessed(site, config):
    (site / "mkdocs.yml").write_text(config)
    with pytest.raises(CannotRun, match="project's folder"):
        default_project()
