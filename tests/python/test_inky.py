"""The classes of inky, judged by what the panel shows."""

from __future__ import annotations

import importlib.util
import subprocess
import unittest

from inky.auto import auto
from inky.eeprom import EPDType, read_eeprom
from PIL import Image, ImageOps

import inky
import support
from support import BLACK, BLUE, GREEN, RED, WHITE, YELLOW, assert_same, attach, load, photograph, speckles, status


def models() -> list[str]:
    if not support.EVERY_PANEL:
        return ["1in02", "1in54c", "2in13b_v3", "1in64g", "inky_phat_red_ht"]
    return [line.split()[0] for line in subprocess.check_output(["epdfs", "panels"], text=True).splitlines()[1:]]


def ink_names() -> list[str]:
    return status()["inks"].upper().split()


def shown(board: inky.InkyPHAT) -> Image.Image:
    board.show()
    return load("screen.png")


class AnyPanel(unittest.TestCase):
    def test_auto_has_the_canvas_and_the_inks(self) -> None:
        for model in models():
            with self.subTest(model):
                attach(model)
                board, inks = auto(ask_user=True), support.panel_inks()
                self.assertEqual(status()["size"], f"{board.width} {board.height}")
                want = speckles(board.resolution, inks)
                board.set_border(board.RED)
                board.set_image(want)
                for x, name in enumerate(ink_names()):
                    board.set_pixel(x, 1, getattr(board, name))
                    want.putpixel((x, 1), inks[x])
                assert_same(shown(board), want)

    def test_a_class_takes_any_glass_of_its_size(self) -> None:
        for model, colour, third in [("2in13b_v3", "yellow", RED), ("2in13d", "red", BLACK)]:
            attach(model)
            board = inky.InkyPHAT(colour)
            picture = Image.new("P", (board.WIDTH, board.HEIGHT))
            picture.putdata([board.BLACK, board.RED, board.WHITE, 200])
            board.set_image(picture)
            self.assertEqual(list(map(shown(board).getpixel, [(x, 0) for x in range(4)])), [BLACK, third, WHITE, WHITE])
        self.assertRaisesRegex(OSError, "400x300, and .* is a 2in13d", inky.InkyWHAT, "red")
        self.assertRaises(ValueError, inky.InkyPHAT, "green")

    def test_the_eeprom_is_that_of_the_model(self) -> None:
        attach("inky_phat_ssd1608_yellow")
        found = EPDType.from_bytes(read_eeprom().encode())
        self.assertEqual((found.display_variant, found.get_color(), found.width), (12, "yellow", 250))
        self.assertIsInstance(auto(), inky.InkyPHAT_SSD1608)


class Pictures(unittest.TestCase):
    def test_six_inks_are_numbered_twice(self) -> None:
        """A palette picture counts them from 0 to 5, and the buffer leaves out 4."""
        attach("inky_spectra_4in0")
        board, picture = auto(), Image.new("P", (600, 400))
        picture.putdata(range(6))
        board.set_image(picture)
        board.set_pixel(6, 0, 5)
        board.set_pixel(7, 0, 6)
        board.set_pixel(8, 0, board.GREEN)
        want = [BLACK, WHITE, YELLOW, RED, BLUE, GREEN, BLUE, GREEN, GREEN]
        self.assertEqual(list(map(shown(board).getpixel, [(x, 0) for x in range(9)])), want)
        self.assertRaisesRegex(ValueError, "must be 600x400", board.set_image, picture.resize((8, 8)))

    def test_epdfs_dithers_with_the_saturation(self) -> None:
        attach("1in64g")
        board, picture = auto(), photograph((168, 168))
        for saturation, setting in [(0.5, 100), (1.0, 150)]:
            board.set_image(picture, saturation=saturation)
            got = shown(board)
            self.assertEqual(status("ctl")["saturation"].rstrip("%"), "100")
            assert_same(got, support.rendered(picture, f"saturation {setting}"))

    def test_a_palette_with_a_colour_for_each_ink_is_not_dithered(self) -> None:
        attach("1in64g")
        board, picture = auto(), Image.new("P", (168, 168))
        picture.putpalette([90, 90, 90, *WHITE, *YELLOW, *RED])
        board.set_image(picture)
        self.assertEqual(shown(board).getcolors(), [(168 * 168, BLACK)])

    def test_grey_levels_are_indices_only_if_they_are_low(self) -> None:
        attach("1in02")
        board = auto()
        for level, want in [(board.WHITE, WHITE), (board.BLACK, BLACK), (3, BLACK), (255, WHITE)]:
            board.set_image(Image.new("L", board.resolution, level))
            board.set_pixel(0, 0, 9)  # no ink, and ignored
            self.assertEqual(shown(board).getpixel((0, 0)), want)

    def test_a_palette_of_many_colours_is_a_picture(self) -> None:
        for model, mode in [("1in02", "L"), ("2in13b_v3", "RGB"), ("inky_impression_4in0", "RGB")]:
            with self.subTest(model):
                attach(model)
                board = auto()
                picture = photograph(board.resolution).convert("P")
                board.set_image(picture)
                assert_same(shown(board), support.rendered(picture.convert(mode)))

    def test_flips(self) -> None:
        attach("inky_phat")
        board, picture = auto(), speckles((212, 104), [BLACK, WHITE])
        board.set_image(picture)
        board.h_flip = True
        assert_same(shown(board), ImageOps.flip(picture))
        board.h_flip, board.v_flip = False, True
        assert_same(shown(board), ImageOps.mirror(picture))

    def test_the_border_lasts_for_one_refresh(self) -> None:
        attach("2in13b_v4")
        board, traces = auto(), []
        for colour in (board.WHITE, board.BLACK):
            board.set_border(colour)
            board.show()
            trace = (support.PANEL / "sim/trace").read_text().lower().splitlines()
            traces.append([line for line in trace if line.startswith("3c ")][-1])
        self.assertNotEqual(*traces)
        self.assertEqual(status("ctl")["border"], "default")

    @unittest.skipUnless(importlib.util.find_spec("numpy"), "needs numpy")
    def test_buf_is_an_array_that_counts(self) -> None:
        attach("inky_phat_red_ht")
        board, want = auto(), photograph((212, 104))
        board.set_image(want)
        self.assertEqual(board.buf.shape, (104, 212))
        assert_same(shown(board), support.rendered(want))
        board.buf[:] = board.RED
        self.assertEqual(shown(board).getcolors(), [(212 * 104, RED)])
        board.buf = board.buf * 0 + board.BLACK
        self.assertEqual(shown(board).getcolors(), [(212 * 104, BLACK)])
