"""The wheel alone, away from the checkout, must hold everything."""

import os
import site
import subprocess
import sys
import venv

from support import ROOT


def test_the_wheel_tests_itself_and_builds_a_site_elsewhere(tmp_path):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}

    def run(*arguments, folder=tmp_path):
        done = subprocess.run(arguments, cwd=folder, env=environment, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout.strip()

    run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path, folder=ROOT)
    builder = venv.EnvBuilder(symlinks=sys.platform != "win32")
    builder.create(tmp_path / "env")
    python = builder.ensure_directories(tmp_path / "env").env_exe
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index", *tmp_path.glob("*.whl"))
    # Borrow the dependencies, so that no network is needed. The editable install is a .pth file, and is not followed.
    packages = run(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))")
    (tmp_path / packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    assert run(python, "-c", "import siltrace; print(siltrace.__file__)").startswith(packages)
    assert run(python, "-m", "siltrace", "selftest").startswith("Passed.")
    (report,) = tmp_path.glob("siltrace-selftest-*.txt")
    assert "numpy: " in report.read_text(encoding="utf-8")
    run(python, "-m", "siltrace", "init", "plant")
    run(python, "-m", "mkdocs", "build", "--strict", folder=tmp_path / "plant")
    assert (tmp_path / "plant/.github/workflows/siltrace.yml").is_file()
    assert "Pass" in (tmp_path / "plant/site/project/functions/SF-LEV-001/index.html").read_text(encoding="utf-8")
