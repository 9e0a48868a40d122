"""Held keys, double clicks, and keyboards other than the US one."""

import json

from driver import WindowTest

# X's key codes, named as on a US keyboard.
ONE, SIX, MINUS, EQUALS, BACKSPACE, W, E, BRACKET, ENTER, CTRL, H, SHIFT = 10, 15, 20, 21, 22, 25, 26, 34, 36, 37, 43, 50
Z, COMMA, SLASH, SPACE, NUM_LOCK, PAD_HOME, PAD_END, PAD_DOWN = 52, 59, 61, 65, 77, 79, 87, 88

SIX_STORES = "int x[6]; thread T[6] { x[id] = 1; x[id] = 2; }"
TSO = {"machine": {"memory": "tso"}}


class Repeats(WindowTest):
    def test_holding_enter_does_not_replace_a_file(self):
        precious = self.folder / "precious.svg"
        precious.write_text("mine")
        game = self.start("lost-update")
        game.keys("1", "ctrl+e")
        game.paste(str(precious))
        self.assertIn("already exists", game.hold(ENTER)["text"])
        game.keys("BackSpace", "g")
        self.assertEqual(precious.read_text(), "mine")
        game.keys("Return")
        self.assertIn("<svg", precious.read_text())

    def test_a_double_click_does_not_replace_a_file(self):
        precious = self.folder / "precious.svg"
        precious.write_text("mine")
        game = self.start("lost-update")
        game.keys("1", "ctrl+e")
        game.paste(str(precious))
        game.double_click("file.accept")
        self.assertEqual(precious.read_text(), "mine")
        game.click("file.accept")
        self.assertIn("<svg", precious.read_text())

    def test_holding_h_gives_one_hint_and_holding_a_digit_steps_on(self):
        game = self.start(self.write_level("int n; thread A { n++; n++; n++; }  thread B { assert(n != 1); }",
                                           type="break", hints=["First", "Second"]))
        text = game.hold(H)["text"]
        self.assertIn("First", text)
        self.assertNotIn("Second", text)
        self.assertEqual(game.hold(ONE)["steps"], 9)
        self.assertEqual(game.hold(CTRL, Z)["steps"], 0)

    def test_the_key_that_opens_the_editor_types_nothing_in_it(self):
        level = {"code": "thread T { assert(false); }", "challenges": [{"type": "repair"}]}
        (self.folder / "pack").mkdir()
        (self.folder / "pack/one.json").write_text(json.dumps(level))
        for key in (ENTER, SPACE):
            game = self.start(self.folder / "pack")
            self.assertEqual(game.hold(key)["screen"], "editor")
            self.assertIn(" xthread T", game.type("x")["text"])
            self.assertIn("xhhhh", game.hold(H)["text"])
            game.keys("ctrl+r")
            game.quit()

    def test_a_double_click_on_next_level_claims_nothing(self):
        (self.folder / "pack").mkdir()
        for name, kind in [("a", "break"), ("b", "judge")]:
            level = {"code": "thread T { assert(false); }", "challenges": [{"type": kind}]}
            (self.folder / f"pack/{name}.json").write_text(json.dumps(level))
        game = self.start(self.folder / "pack")
        before = game.keys("Return", "1")["anchors"]["next"]["box"]
        after = game.double_click("next")["anchors"]["claim"]["box"]
        self.assertEqual(before[:2], after[:2])
        game.keys("1")
        game.wait(lambda report: "That is par" in report["text"] and report["stars"] == 3)

    def test_a_double_click_on_step_steps_twice(self):
        game = self.start(self.write_level("thread A { yield(); yield(); yield(); }"))
        self.assertEqual(game.double_click("step.0")["steps"], 2)


class Layouts(WindowTest):
    def start_with(self, layout, *arguments):
        # The keyboard that XTEST types on takes a layout only once it has been used.
        self.display.strike(SHIFT)
        self.display.run("setxkbmap", layout)
        return self.start(*arguments)

    def test_ctrl_and_a_digit_flushes_and_zoom_is_elsewhere(self):
        for layout, digit, zoom_in, zoom_out in [("cz", ONE, MINUS, SLASH), ("fr", SIX, EQUALS, MINUS),
                                                 ("de", ONE, BRACKET + 1, SLASH), ("ru", SIX, EQUALS, MINUS)]:
            with self.subTest(layout):
                game = self.start_with(layout, self.write_level(SIX_STORES, TSO))
                steps = game.strike(digit)["steps"]
                report = game.strike(CTRL, digit)
                self.assertEqual((report["steps"], report["scale"]), (steps + 1, 1))
                self.assertGreater(game.strike(CTRL, zoom_in)["scale"], 1)
                self.assertEqual(game.strike(CTRL, zoom_out)["scale"], 1)
                game.kill()

    def test_azerty_has_a_full_stop_and_its_own_z(self):
        game = self.start_with("fr", "lost-update", "--present")
        game.strike(SHIFT, COMMA)
        game.wait_for_text(" ? ")
        self.assertGreater(game.strike(ONE)["steps"], 0)
        self.assertEqual(game.strike(CTRL, W)["steps"], 0)

    def test_a_layout_without_latin_letters_has_them_where_the_us_one_does(self):
        game = self.start_with("il", "lost-update")
        game.strike(ONE)
        game.strike(W)
        game.wait(lambda report: "rewind" in report["anchors"])

    def test_the_keypad_follows_num_lock(self):
        game = self.start_with("us", "lost-update")
        game.strike(PAD_DOWN)
        self.assertEqual(game.strike(PAD_END)["steps"], 0)
        game.strike(NUM_LOCK)
        self.assertEqual(game.strike(PAD_END)["steps"], 3)
        game.strike(NUM_LOCK)
        self.assertEqual(game.strike(PAD_HOME)["steps"], 0)
        self.assertEqual(game.strike(PAD_END)["steps"], 3)

    def test_backspace_takes_back_a_dead_key_alone(self):
        game = self.start_with("fr", "lost-update")
        game.strike(CTRL, H)
        for code in (H, H, BRACKET, BACKSPACE, E, BRACKET, E, H, BACKSPACE):
            report = game.strike(code)
        self.assertIn(" hheê ", report["text"])
