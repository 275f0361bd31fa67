"""Which imports get a stand-in. Each case is a program of its own, beside the files that it names."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
import textwrap
import unittest
from pathlib import Path

from support import ARCHIVE, attach, status

NEEDS_PINS = "raise SystemExit('the copy has run')"
OLD_DRIVER = f"""{NEEDS_PINS}
class EPD:
    PART_UPDATE = 1
    def init(self, update=None): pass
    def send_command(self, command): pass
    def Clear(self, color): pass
    def Dev_exit(self): pass
"""


class Imports(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def run_program(self, program: str, files: dict[str, str] | None = None, path: str = str(ARCHIVE)) -> None:
        for name, content in (files or {}).items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_text(content)
        command, environment = [sys.executable, "-c", textwrap.dedent(program)], {**os.environ, "PYTHONPATH": path}
        done = subprocess.run(command, cwd=self.folder, env=environment, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_copies_are_replaced_wherever_they_lie(self) -> None:
        copies = "lib/waveshare_epd/__init__ lib/waveshare_epd/epd2in9 loose/epd2in9 loose/epdconfig vendor/inky/phat"
        files = {f"{name}.py": NEEDS_PINS for name in copies.split()}
        files.update({"lib/waveshare_epd/extra.py": "mine = True", "hw/v1/epd2in9.py": OLD_DRIVER})
        program = """
            import pkgutil, sys
            sys.path.append("loose")
            import epd2in9, epdconfig, hw.v1.epd2in9, lib.waveshare_epd.epd2in9
            from lib.waveshare_epd import epd7in3e, extra
            from vendor.inky.phat import InkyPHAT
            assert extra.mine and epd2in9.EPD_WIDTH == hw.v1.epd2in9.EPD_WIDTH == 128 and InkyPHAT.WIDTH == 212
            assert "epd7in5_V2" in [module.name for module in pkgutil.iter_modules(lib.waveshare_epd.__path__)]
            assert "numpy" not in sys.modules
            """
        self.run_program(program, files)

    def test_bystanders_are_left_alone(self) -> None:
        wrappers = "display/epd7in5_V2 display/inky epdconfig inky/__init__ inky/poems app/inky/inky"
        files = {f"{name}.py": "mine = True" for name in wrappers.split()}
        files["site/sitecustomize.py"] = "import builtins; builtins.customised = True"
        program = """
            import importlib.util, sys
            assert customised and not {"PIL", "logging", "epdfs_standin.finder"} & set(sys.modules)
            import app.inky.inky, display.epd7in5_V2, display.inky, epdconfig, inky
            assert app.inky.inky.mine and display.epd7in5_V2.mine and display.inky.mine and epdconfig.mine and inky.mine
            assert not importlib.util.find_spec("epd9in99") and "PIL" not in sys.modules
            """
        self.run_program(program, files, f"{ARCHIVE}:{self.folder}/site")

    def test_an_older_copy_keeps_its_names(self) -> None:
        attach("4in2b_v2")
        program = """
            import importlib.util
            from waveshare_epd import epd4in2b, epd4in2bc
            assert not hasattr(epd4in2bc.EPD, "Dev_exit") and not importlib.util.find_spec("waveshare_epd.epd7in5b")
            epd = epd4in2b.EPD()
            assert epd.init() == epd.init(epd.PART_UPDATE) == 0
            epd.Clear(0xFF)
            epd.Dev_exit()
            """
        self.run_program(program, {"waveshare_epd/epd4in2b.py": OLD_DRIVER})
        self.assertEqual(status()["refreshes"], "1")

    def test_a_copy_of_the_archive_that_the_program_adds_to_its_path(self) -> None:
        attach("1in02")
        shutil.copy(ARCHIVE, self.folder)
        program = """
            import sys
            sys.path.insert(0, "python.zip")
            from inky.auto import auto
            auto().show()
            from waveshare_epd.epd1in02 import EPD
            EPD().Clear()
            assert "numpy" not in sys.modules
            """
        self.run_program(program, path="")
        self.assertEqual(status()["refreshes"], "2")
