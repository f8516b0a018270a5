"""Opens the pages of --plot in Chromium, and uses them as a student would. Usage: page.py NADIR"""

import itertools
import json
import math
import os
import pathlib
import shutil
import subprocess
import sys
import tempfile
import unittest

from chromium import Chromium

SKIPPED = 77  # as tests/CMakeLists.txt tells CTest
NADIR = os.path.abspath(sys.argv[1])
BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
NEWTON = ("root", "x^2-2", "--from", "3", "-m", "newton")


class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = pathlib.Path(scratch.name)
        cls.browser = Chromium(BROWSER, cls.folder / "profile")
        cls.addClassCleanup(cls.browser.close)

    def open(self, *arguments):
        """Returns the lines that nadir prints. It finds no gnuplot on its path."""
        page = self.folder / "run.html"
        page.unlink(missing_ok=True)
        ran = subprocess.run([NADIR, *arguments, "--plot", page], capture_output=True, text=True,
                             env={**os.environ, "PATH": "/nowhere"})
        self.assertLess(ran.returncode, 2, ran.stderr)
        self.browser.open(page.as_uri())
        requests = self.browser.seen("Network.requestWillBeSent")
        self.assertEqual([one["request"]["url"] for one in requests], [page.as_uri()])
        self.assertEqual(self.browser.seen("Runtime.exceptionThrown"), [])
        return ran.stdout.splitlines()

    def each(self, selector, expression="node.textContent"):
        return self.browser.value(
            f"[...document.querySelectorAll({json.dumps(selector)})].map(node => {expression})")

    def boxes(self, selector):
        return self.each(selector, "node.getBoundingClientRect().toJSON()")

    def click(self, selector, across=0.5):
        box = self.boxes(selector)[0]
        self.browser.click(box["x"] + across * box["width"], box["y"] + box["height"] / 2)

    def step(self):
        """The row that is marked, which must be the slider's, and in sight."""
        step = self.each("#rows > div", "node.hasAttribute('aria-current')").index(True)
        self.assertEqual(self.each("#slider", "node.valueAsNumber"), [step])
        header, row, table = (self.boxes(one)[0] for one in ("#header", "[aria-current]", "#table"))
        self.assertTrue(header["bottom"] - 1 <= row["top"] < row["bottom"] <= table["bottom"] + 1)
        return step

    def cell(self, column):
        """Of the row that is marked, in a table whose columns have no gaps."""
        return float(self.each("[aria-current]")[0].split()[
            self.each("#header")[0].split().index(column)])

    def assert_spans(self, title, part, axis, low, high, pixels=1):
        """Reads where something is drawn from the numbers on the first axis."""
        anchor = {"x": "middle", "y": "end"}[axis]
        ticks = self.each(f".tick[text-anchor={anchor}]",
                          f"[+node.textContent, +node.getAttribute('{axis}')]")
        (first, at_first), (second, at_second) = ticks[:2]
        scale = (at_second - at_first) / (second - first)
        start, size = self.each(
            f"[data-title='{title}'] .{part}",
            f"[node.getBBox().{axis}, node.getBBox().{'width' if axis == 'x' else 'height'}]")[0]
        middle = at_first + scale * ((low + high) / 2 - first)
        self.assertAlmostEqual(start + size / 2, middle, delta=pixels)
        if low < high:
            self.assertAlmostEqual(size, abs(scale) * (high - low), delta=pixels)

    def test_keys_slider_buttons_and_rows_all_step(self):
        self.open("root", "x^2-2", "--in", "0,2", "-m", "bisection", "--xtol", "1e-6")
        last = len(self.each("#rows > div")) - 1
        for key, step in [("ArrowLeft", 0), ("ArrowRight", 1), ("PageDown", 2), ("ArrowDown", 3),
                          ("ArrowUp", 2), ("PageUp", 1), ("End", last), ("ArrowRight", last),
                          ("ArrowLeft", last - 1), ("Home", 0)]:
            self.browser.press(key)
            self.assertEqual(self.step(), step, key)
        self.click("#rows > :nth-child(3)")
        self.click("#forward")
        self.assertEqual(self.step(), 3)
        self.click("#slider", 0.995)
        self.assertEqual(self.step(), last)
        self.browser.press("ArrowLeft")  # once, though the slider now has the focus
        self.click("#back")
        self.assertEqual(self.step(), last - 2)

    def test_the_table_is_the_printed_one_in_any_format(self):
        for run in [NEWTON, ("root", "x^2-2", "--in", "0,2", "-m", "false-position"),
                    (*NEWTON, "--columns", "k,x", "--digits", "4"), (*NEWTON, "--precision", "40")]:
            printed = self.open(*run)
            table = self.each("#header, #rows > div")
            self.assertGreater(len(table), 5)
            self.assertEqual(table, printed[:len(table)])
            self.open(*run, "-f", "json")
            self.assertEqual(self.each("#header, #rows > div"), table)

    def test_the_tangent_moves_with_the_row(self):
        self.open(*NEWTON)
        self.assertEqual(self.each("[data-title=tangents] .line", "node.getAttribute('d')"), [""])
        for old, new in [(3, 11 / 6), (11 / 6, 193 / 132)]:
            self.browser.press("ArrowRight")
            self.assertAlmostEqual(self.cell("x"), new)
            self.assert_spans("tangents", "line", "x", new, old)
            self.assert_spans("iterates", "newest", "y", new**2 - 2, new**2 - 2)

    def test_the_parabola_moves_with_the_row(self):
        self.open("min", "x^4-x", "--from", "0,1,2", "-m", "quadratic")
        self.browser.press(*["ArrowRight"] * 3)
        # Through (0, 0), (1, 0) and (2, 14) goes 7x(x - 1).
        self.assert_spans("vertices", "marks", "x", 0.5, 0.5)
        self.browser.press("ArrowRight")
        self.assert_spans("vertices", "marks", "x", self.cell("x"), self.cell("x"))

    def test_the_interval_and_the_probes_move_with_the_row_even_close_up(self):
        self.open("min", "(x-0.3)^2", "--in", "0,1", "-m", "golden")
        for keys in [["ArrowRight"], ["ArrowRight"], ["z"] + ["ArrowRight"] * 12]:
            self.browser.press(*keys)
            a, b = self.cell("a"), self.cell("b")
            self.assertAlmostEqual(b - a, ((math.sqrt(5) - 1) / 2)**self.step(), places=6)
            self.assert_spans("interval", "area", "x", a, b)
            self.assert_spans("compared", "marks", "x", (a + b) / 2, (a + b) / 2)
            self.assertGreater(self.boxes("[data-title=interval] .area")[0]["width"], 50)

    def test_a_bisection_is_the_middle_of_its_interval(self):
        self.open("root", "x^2-2", "--in", "0,2", "-m", "bisection")
        while self.cell("x") != 1.25:
            step = self.step()
            self.browser.press("ArrowRight")
            self.assertEqual(self.step(), step + 1)
        self.assertEqual((self.cell("a"), self.cell("b")), (1, 1.5))
        self.assert_spans("interval", "area", "x", 1, 1.5)

    def test_a_line_search_shows_each_trial(self):
        self.open("line", "cos(x)", "--from", "1", "--step", "0.7", "--mu2", "0.1", "-m", "wolfe")
        self.browser.press("ArrowRight", "ArrowRight")
        self.assert_spans("bracket", "newest", "x", 1.4, 1.4)
        self.assert_spans("tangent", "line", "x", 1.4, 1.4)
        self.browser.press("End")
        self.assert_spans("interval", "area", "x", 1.4, 2.8)

    def test_goldsteins_steps_lie_between_his_lines(self):
        self.open("line", "x^2/2", "--from", "1", "-m", "goldstein", "--mu1", "0.25")
        self.assert_spans("acceptable steps", "area", "x", 0.5, 1.5, pixels=3)

    def test_trials_beyond_the_picture_are_followed(self):
        self.open("line", "1000x^2", "--from", "1", "-m", "backtracking")
        for step in (1, 0.5):
            self.browser.press("ArrowRight")
            self.assert_spans("trials", "newest", "x", step, step)

    def test_a_descent_grows_its_path(self):
        self.open("min", "x^2+9y^2", "--from", "9,1", "-m", "steepest", "--line-search", "exact")
        for k in (1, 2):  # x(k) = 0.8^k (9, (-1)^k)
            self.browser.press("ArrowRight")
            self.assert_spans("path", "line", "y", -0.8, 1)
            self.assert_spans("path", "newest", "y", (-0.8)**k, (-0.8)**k)

    def test_other_figures_are_still_and_no_text_is_clipped_or_collides(self):
        constraints = [f"--subject-to={i}.000001*x+{9 - i}.000001*y<=10" for i in range(1, 9)]
        for run, steps in [(("compare", "root", "x^3-2x-5", "--in", "0,4"), False),
                           (("root", "tan(x)", "--in", "0,7", "--all"), False),
                           (("eval", "123456789+x/1000", "--in", "1000000,1000001"), False),
                           (("max", "x+y", *constraints), True)]:
            with self.subTest(run):
                self.open(*run)
                self.assertEqual(self.each("#controls, #table", "node.hidden"), [not steps] * 2)
                self.assertTrue(any(self.each(".panel .line", "node.getBBox().width > 200")))
                page = self.boxes("#picture")[0]
                texts = self.boxes("#picture text:not(.halo, :empty)")
                for box in texts:
                    self.assertTrue(page["left"] <= box["left"] < box["right"] <= page["right"])
                    self.assertTrue(page["top"] <= box["top"] < box["bottom"] <= page["bottom"])
                for a, b in itertools.combinations(texts, 2):
                    self.assertFalse(min(a["right"], b["right"]) > max(a["left"], b["left"])
                                     and min(a["bottom"], b["bottom"]) > max(a["top"], b["top"]))

    def test_users_text_stays_text(self):
        command = "echo {x} #</script><b>\"\\&lt;<!--%data%"
        self.open("root", "--exec", command, "--in", "-1,2")
        self.assertIn(command, self.each("#picture > text")[0])
        self.assertIn(command, self.each("title")[0])
        self.assertEqual(self.each("b"), [])


if __name__ == "__main__":
    if BROWSER is None:
        print("chromium is not on the PATH, so the page was not tested")
        sys.exit(1 if os.environ.get("NADIR_REQUIRE_BROWSER") else SKIPPED)
    unittest.main(argv=sys.argv[:1])
