"""The calls of waveshare_epd, judged by the simulator's glass."""

from __future__ import annotations

import copy
import errno
import importlib
import inspect
import pickle
import pkgutil
import re
import unittest
from collections.abc import Iterator

from PIL import Image, ImageOps

import support
import waveshare_epd
from epdfs_standin.waveshare.driver import Driver
from epdfs_standin.waveshare.table import Call, Facts, facts_of
from support import (
    BLACK,
    BLUE,
    GREEN,
    GREYS,
    ORANGE,
    PANEL,
    RED,
    WHITE,
    YELLOW,
    assert_same,
    glass,
    in_makers_greys,
    load,
    photograph,
    plane,
    speckles,
    status,
    unattached,
    waveshare,
    write,
)

MODULES = [module.name for module in pkgutil.iter_modules(waveshare_epd.__path__) if module.name != "epdconfig"]
RECTANGLE = {"xstart": 16, "ystart": 9, "xend": 64, "yend": 50}


def showing_calls() -> Iterator[tuple[Facts, list[Call]]]:
    """Gives those of every module, or else each action on the smallest module that has it."""
    seen = set()
    for facts in sorted(map(facts_of, MODULES), key=lambda facts: facts.size[0] * facts.size[1]):
        calls = [call for call in facts.calls if call.action.startswith("show") and call.action != "show_pattern"]
        if not support.EVERY_PANEL:
            calls = list({call.action: call for call in calls if call.action not in seen}.values())
            seen.update(call.action for call in calls)
        if calls:
            yield facts, calls


class Showing(unittest.TestCase):
    def test_the_table_fits_the_driver(self) -> None:
        self.assertEqual(len(MODULES), 82)
        for module in MODULES:
            epd = importlib.import_module(f"waveshare_epd.{module}").EPD
            for call in facts_of(module).calls:
                with self.subTest(module=module, call=call.name):
                    self.assertEqual(getattr(epd, call.name).__code__.co_argcount, 1 + len(call.arguments()))
                    action = inspect.signature(getattr(Driver, call.action))
                    action.bind("self", *filter(None, [call.mode]), *call.arguments())

    def test_a_copied_buffer_reaches_the_glass(self) -> None:
        for facts, calls in showing_calls():
            epd = waveshare(facts.name)
            for seed, call in enumerate(calls):
                with self.subTest(module=facts.name, call=call.name):
                    self.show(epd, facts, call, seed)

    def show(self, epd: object, facts: Facts, call: Call, seed: int) -> None:
        want, inks = load("image.png"), support.panel_inks()
        keys = [name.lower().replace("_", "") for name in call.arguments()]
        box = tuple(RECTANGLE.values()) if "xstart" in keys else (0, 0, *want.size)
        is_turned = want.size != glass().size
        if is_turned:
            want = want.rotate(90, expand=True)
            box = box if "xstart" in keys else (0, 0, *want.size)
        if call.action == "show_greys":
            picture = speckles(want.size, GREYS, seed)
            buffers = [epd.getbuffer_4Gray(in_makers_greys(picture))]
        else:
            picture = speckles(want.size, inks if "xstart" not in keys else [BLACK, WHITE], seed)
            drawn = picture.rotate(-90, expand=True) if is_turned else picture
            planes = [plane(drawn, BLACK), plane(drawn, inks[2])] if call.action == "show_planes" else [drawn]
            buffers = [epd.getbuffer(one) for one in planes] * 2
        if call.action == "show_rectangle":
            part = picture.crop(box).convert("1")
            buffers = [part.tobytes("raw", "1;I" if facts.name.startswith("epd7in5_V2") else "1")]
        getattr(epd, call.name)(*(RECTANGLE[key] if key in RECTANGLE else list(buffers.pop(0)) for key in keys))
        if call.mode == "later":
            epd.refresh()
        third = plane(want, inks[2]) if "xstart" in keys and len(inks) == 3 else None
        want.paste(picture.crop(box), box)
        if third:  # a partial refresh leaves the third ink
            want = Image.composite(want, Image.new("RGB", want.size, inks[2]), third)
        assert_same(glass(), want)

    def test_each_call_has_its_mode(self) -> None:
        epd = waveshare("epd2in13_V4")
        epd.init_fast()  # which does not change display's mode here
        calls = [("displayPartBaseImage", "full"), ("displayPartial", "partial"), ("display_fast", "fast")]
        for seed, (call, mode) in enumerate([*calls, ("display", "full")]):
            getattr(epd, call)(epd.getbuffer(speckles((250, 122), [BLACK, WHITE], seed)))
            self.assertEqual((status()["last"], status()["refreshes"]), (mode, str(seed + 1)))

    def test_init_chooses_the_mode_on_older_modules(self) -> None:
        epd = waveshare("epd1in54")
        tables = [(epd.lut_full_update, "full"), (epd.lut_partial_update, "partial"), (epd.lut_full_update, "full")]
        for seed, (table, mode) in enumerate(tables):
            self.assertEqual(epd.init(table), 0)
            epd.display(epd.getbuffer(speckles((200, 200), [BLACK, WHITE], seed)))
            self.assertEqual(status()["last"], mode)

    def test_preparing_and_sleeping_leave_the_panel_alone(self) -> None:
        epd = waveshare("epd2in13_V4")
        for call in (epd.init, epd.init_fast, epd.reset, epd.ReadBusy, epd.sleep, waveshare_epd.epdconfig.module_exit):
            call()
        self.assertEqual((status()["refreshes"], status()["state"]), ("0", "asleep"))

    def test_a_subclass_may_have_an_init_of_its_own(self) -> None:
        class Rewired(type(waveshare("epd1in02"))):
            def __init__(self) -> None:
                self.reset_pin, self.width, self.height = 5, 80, 128

        epd = Rewired()
        epd.display(epd.getbuffer(Image.new("1", (80, 128))))
        self.assertEqual(glass().getcolors(), [(80 * 128, BLACK)])

    def test_none_leaves_a_plane_as_it_was(self) -> None:
        epd, want = waveshare("epd1in54c"), speckles((152, 152), [BLACK, WHITE, YELLOW])
        epd.display(epd.getbuffer(plane(want, BLACK)), None)
        epd.display(None, epd.getbuffer(plane(want, YELLOW)))
        assert_same(glass(), want)

    def test_clear_takes_a_byte_of_the_buffer(self) -> None:
        for module, colour, want in [
            ("epd1in54", 0x3F, [BLACK, BLACK, WHITE, WHITE]),
            ("epd1in64g", 0x1B, [BLACK, WHITE, YELLOW, RED]),
            ("epd2in7b", 0xC0, [RED, RED, WHITE, WHITE]),
        ]:
            with self.subTest(module):
                epd = waveshare(module)
                epd.Clear(colour)
                self.assertEqual(list(map(glass().getpixel, [(x, 7) for x in range(8, 12)])), want)
                epd.Clear()
                self.assertEqual([ink for _, ink in glass().getcolors()], [WHITE])

    def test_3in52_loads_and_then_refreshes(self) -> None:
        epd = waveshare("epd3in52")
        epd.send_command(0x50)
        epd.send_data(0x17)
        self.assertRaises(OSError, epd.send_command, 0x12)
        epd.display_NUM(epd.LEFT_BLACK_RIGHT_WHITE)
        self.assertEqual(status()["refreshes"], "0")
        epd.refresh()
        self.assertEqual([glass().getpixel((x, 0)) for x in (119, 120)], [BLACK, WHITE])

    def test_2in13_v2_turns_an_upright_picture_by_half(self) -> None:
        epd, picture = waveshare("epd2in13_V2"), Image.new("1", (122, 250), 255)
        picture.putpixel((10, 20), 0)
        for buffer in (epd.getbuffer(picture), list(epd.getbuffer(picture))):
            epd.display(buffer)
            self.assertEqual(ImageOps.invert(glass()).getbbox(), (112, 229, 113, 230))


class Buffers(unittest.TestCase):
    def test_layouts(self) -> None:
        """The bytes are those that the maker's getbuffer gives."""
        for module, inks, want in [
            ("epd2in9", [BLACK, WHITE, BLACK], "5fff"),
            ("epd2in13_V4", [BLACK, WHITE, BLACK], "5fff"),
            ("epd7in5_V2", [BLACK, WHITE, BLACK], "a000"),
            ("epd5in83", [BLACK, WHITE, BLACK], "33ff"),
            ("epd7in5", [BLACK, WHITE, BLACK], "030333"),
            ("epd1in64g", [BLACK, WHITE, YELLOW, RED], "1b55"),
            ("epd3in6e", [BLACK, WHITE, YELLOW, RED, BLUE, GREEN], "01235611"),
            ("epd5in65f", [BLACK, WHITE, GREEN, BLUE, RED, YELLOW, ORANGE], "01234561"),
            ("epd4in01f", [RED, (254, 0, 0), ORANGE], "406111"),
        ]:
            with self.subTest(module):
                epd = unattached(module)
                picture = Image.new("RGB", (epd.width, epd.height), WHITE)
                picture.putdata(inks)
                self.assertEqual(bytes(epd.getbuffer(picture)).hex()[: len(want)], want)

    def test_a_part_ends_its_rows_in_white(self) -> None:
        self.assertEqual(unattached("epd3in97").getbuffer_Part(Image.new("1", (4, 1), 255), 4, 1), b"\x0f")

    def test_only_an_untouched_picture_is_dithered_by_epdfs(self) -> None:
        epd, picture = waveshare("epd1in02"), photograph((128, 80))
        by_epdfs, by_pillow = support.rendered(picture), picture.convert("1")
        self.assertRaises(AssertionError, assert_same, by_epdfs, by_pillow)
        buffer = epd.getbuffer(picture)
        picture.paste(BLACK, (0, 0, 50, 50))
        epd.display(buffer)
        assert_same(load("screen.png"), by_epdfs)
        for plain in (buffer[:], copy.deepcopy(buffer), pickle.loads(pickle.dumps(buffer)), bytes(buffer)):
            epd.display(plain)
            assert_same(load("screen.png"), by_pillow)
        buffer[:] = [~byte for byte in buffer]
        epd.display(buffer)
        assert_same(load("screen.png"), ImageOps.invert(by_pillow))

    def test_transparency_is_ignored(self) -> None:
        epd = waveshare("epd1in02")
        epd.display(epd.getbuffer(Image.new("RGBA", (80, 128), (0, 0, 0, 0))))
        self.assertEqual(glass().getcolors(), [(80 * 128, BLACK)])

    def test_the_makers_greys_are_solid_and_the_setting_is_put_back(self) -> None:
        epd, want = waveshare("epd2in7_V2"), speckles((176, 264), GREYS)
        epd.display_4Gray(epd.getbuffer_4Gray(in_makers_greys(want)))
        assert_same(glass(), want)
        self.assertEqual(status("ctl")["greys"], "2")

    def test_a_photograph_keeps_the_levels_of_the_makers_greys(self) -> None:
        epd, picture = waveshare("epd2in7_V2"), photograph((264, 176)).convert("L")
        epd.display_4Gray(epd.getbuffer_4Gray(picture))
        assert_same(load("screen.png"), support.rendered(picture, "greys 4"))

    def test_a_buffer_of_greys_is_bits_to_display(self) -> None:
        epd, picture = waveshare("epd2in7_V2"), Image.new("L", (176, 264), 255)
        picture.paste(0, (0, 0, 176, 132))
        epd.display(epd.getbuffer_4Gray(picture))
        self.assertEqual(glass().getcolors(), [(176 * 264, BLACK)])

    def test_4in2_mirrors_the_greys_that_it_turns(self) -> None:
        picture = Image.new("L", (300, 400), 255)
        picture.putpixel((0, 0), 0)
        self.assertEqual(unattached("epd4in2").getbuffer_4Gray(picture)[0], 0x3F)

    def test_wrong_sizes_are_logged(self) -> None:
        epd = waveshare("epd1in02")
        with self.assertLogs("waveshare_epd") as logged:
            self.assertEqual(set(epd.getbuffer(Image.new("1", (8, 8)))), {0xFF})
            epd.display([0x00] * 10)
        self.assertRegex("\n".join(logged.output), "8x8, and must be 80x128.*\n.*10 bytes of 1280")
        self.assertEqual(ImageOps.invert(glass()).getbbox(), (0, 0, 80, 1))


class Rectangles(unittest.TestCase):
    def test_a_rectangle_lands_where_a_whole_picture_would(self) -> None:
        first, second = (speckles((264, 176), [BLACK, WHITE], seed) for seed in (1, 2))
        both = first.copy()
        both.paste(second.crop((214, 8, 255, 72)), (214, 8))
        for keys in ("rotate=270 invert=on", "rotate=0 mirror=on"):
            with self.subTest(keys):
                epd = waveshare("epd2in7_V2", keys)
                epd.display_Base(epd.getbuffer(first))
                epd.display_Partial(epd.getbuffer(second), 13, 9, 67, 50)
                self.assertEqual(status()["last"], "partial")
                assert_same(load("screen.png"), support.rendered(both))

    def test_edges_move_to_whole_bytes(self) -> None:
        epd = waveshare("epd4in2")
        epd.EPD_4IN2_PartialDisplay(9, 1, 25, 3, [0x00] * (50 * 300))
        self.assertEqual(ImageOps.invert(glass()).getbbox(), (16, 1, 32, 3))
        epd = waveshare("epd7in5b_V2")
        epd.display_Partial([0x00] * 6, 9, 1, 25, 3)
        self.assertEqual(ImageOps.invert(glass()).getbbox(), (8, 1, 32, 3))

    def test_the_third_ink_stays_under_a_rectangle_of_the_whole_frame(self) -> None:
        epd, want = waveshare("epd2in9b_V4"), speckles((128, 296), [WHITE, RED])
        white = [0xFF] * (16 * 296)
        epd.display_Base(white, epd.getbuffer(plane(want, RED)))
        epd.display_Partial(white, 0, 0, 128, 296)
        assert_same(glass(), want)

    def test_a_window_is_not_copied_beneath_itself(self) -> None:
        epd, window = waveshare("epd2in7_V2", "rotate=0"), PANEL / "win/clock"
        window.mkdir()
        write(window / "ctl", "area 100 0 76 264\nclear black")
        epd.display_Partial([0x00] * (22 * 264), 0, 10, 16, 20)
        window.rmdir()
        self.assertEqual(ImageOps.invert(load("image.png")).getbbox(), (0, 10, 16, 20))

    def test_autorefresh_adds_no_refresh(self) -> None:
        epd = waveshare("epd2in7_V2", "autorefresh=on")
        epd.display([0x00] * (22 * 264))
        epd.display_Partial([0xFF] * (22 * 264), 0, 0, 176, 200)
        self.assertEqual((status()["refreshes"], status()["last"]), ("2", "partial"))


class Failures(unittest.TestCase):
    def test_a_failure_has_the_text_of_error(self) -> None:
        epd = waveshare("epd1in02")
        write(PANEL / "sim/ctl", "eio")
        with self.assertRaises(OSError) as raised:
            epd.Clear()
        self.assertEqual(raised.exception.errno, errno.EIO)
        self.assertEqual(raised.exception.strerror, (PANEL / "error").read_text().strip())
        write(PANEL / "sim/ctl", "ok")
        epd.Clear()

    def test_raw_bytes_and_other_glass_are_refused(self) -> None:
        epd = waveshare("epd1in02")
        self.assertRaisesRegex(OSError, "raw bytes", epd.send_command, 0x12)
        self.assertRaisesRegex(OSError, "raw bytes", waveshare_epd.epdconfig.spi_writebyte, [0x12])
        other = unattached("epd7in3f")
        self.assertEqual(vars(other)["ORANGE"], 0x0080FF)
        for call in (other.init, other.Clear):
            self.assertRaisesRegex(OSError, f"800x480, and {re.escape(str(PANEL))} is a 1in02 of 80x128", call)
