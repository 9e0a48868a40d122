"""The class report, as a real browser reads it."""

import html
import json
import os
import re
import shutil
import subprocess

from classroom import REPAIR, SCREENSHOT, ClassTest, hand_in, moodle

MARKUP = """"'><img src=x onerror=alert(1)><script>document.title=1</script>&amp;{0}<!--"""

# The report may run no script, so a page of the test's own frames it and looks inside.
INSPECTOR = """<!DOCTYPE html><meta charset="utf-8"><pre id="seen"></pre>
<script>
function inspect(page) {
  page.querySelectorAll("details").forEach(each => each.open = true);
  const all = selector => [...page.querySelectorAll(selector)];
  const texts = selector => all(selector).map(each => each.innerText);
  const script = page.createElement("script");
  script.textContent = "document.title = 'a script ran'";
  const seen = {
    foreign: all("script, img, iframe, link, [src], [onerror], [href]:not([href^='#'])").length,
    brokenLinks: all("a").filter(each => !page.querySelector(each.hash)).length,
    overflows: page.documentElement.scrollWidth > page.documentElement.clientWidth,
    names: texts(".who bdi"), counts: texts(".levels td.n"), verdicts: texts("figcaption .tag"), messages: texts("figcaption p"),
    added: texts("ins"), removed: texts("del"), remarks: texts(".attention bdi"),
    wonShares: all(".bar").map(bar => Math.round(100 * bar.firstChild.offsetWidth / bar.offsetWidth)),
  };
  page.body.append(script);
  document.getElementById("seen").textContent = JSON.stringify({...seen, title: page.title});
}
</script><iframe src="report.html" width="1000" onload="inspect(this.contentDocument)"></iframe>"""


class Report(ClassTest):
    def browse(self):
        browser = shutil.which("chromium") or self.skipTest("there is no chromium")
        page = self.folder / self.write("inspector.html", INSPECTOR)
        done = subprocess.run(
            [browser, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
             "--disable-component-update", "--disable-sync", f"--user-data-dir={self.folder / 'profile'}",
             *(["--no-sandbox"] if os.geteuid() == 0 else []), "--allow-file-access-from-files", "--dump-dom", page.as_uri()],
            capture_output=True, encoding="utf-8", check=False, timeout=120)
        if done.returncode != 0 and "sandbox" in done.stderr:
            self.skipTest("chromium cannot set up its sandbox here, as in a chroot")
        self.assertEqual(done.returncode, 0, done.stderr[-2000:])
        return json.loads(html.unescape(re.search('<pre id="seen">(.*?)</pre>', done.stdout, re.S)[1]))

    def test_it_shows_the_class_and_students_text_stays_text(self):
        folder = MARKUP.replace("/", "")
        self.grade_zip(1, {
            "a.json": hand_in(MARKUP, f"{REPAIR}\n// {MARKUP}\u202e", pack=MARKUP),
            moodle(folder, folder): SCREENSHOT,
            moodle("Student B", "1.json"): hand_in("Student B", levels={MARKUP: {"break": {}}}),
            moodle("Student B", "2.json"): hand_in("Student B", REPAIR.replace("tickets == 0", "true") + "\n//" + "x" * 5000),
        }, "--report", "report.html", "--roster", self.write("roster.csv", "id,name\n1,Student B\n2,Student C\n"))
        seen = self.browse()
        self.assertEqual((seen["title"], seen["foreign"], seen["brokenLinks"], seen["overflows"]), ("My course: class report", 0, 0, False))
        self.assertEqual(seen["names"], [folder, "Student B", "Student B", MARKUP, "Student C"])
        self.assertEqual((seen["counts"], seen["wonShares"]), (["2", "0", "2", "1", "1", "2"], [50, 25]))
        self.assertEqual(seen["verdicts"], ["failed", "passed"])
        self.assertIn("gone or changed", seen["messages"][0])
        self.assertEqual(seen["removed"], ["final { assert(tickets == 0); }"])
        self.assertEqual(seen["added"][-4:], ["mutex till;", "  lock(till);", "  unlock(till);", f"// {MARKUP}[U+202E]"])
        self.assertIn(f"made for the pack '{MARKUP}', not 'course'", seen["remarks"])
        self.assertIn(f"{MARKUP}/break: not in this pack", seen["remarks"])

    def test_a_huge_repair_does_not_make_a_huge_report(self):
        self.grade_zip((0, 1), {"a": hand_in("A", REPAIR + "".join(f"\n// {i}" for i in range(200_000)))}, "--report", "report.html")
        report = (self.folder / "report.html").read_text(encoding="utf-8")
        self.assertLess(len(report), 100_000)
        self.assertIn("too long to show", report)
