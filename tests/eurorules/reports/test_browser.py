import html
import json
import os
import re
import shutil
import subprocess

import pytest

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome", "chrome"])), None)
FLAGS = [
    *["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"],
    *["--disable-component-update", "--disable-sync", "--window-size=1200,900", "--virtual-time-budget=5000"],
    *["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
]
# On a screen the sheet has the proportions of the printed page, so what fits here fits A4.
PROBE = """<script>
addEventListener("load", async () => {
  await document.fonts.ready;
  const all = selector => [...document.querySelectorAll(selector)];
  const box = element => element.getBoundingClientRect();
  const fraction = document.querySelector("mfrac");
  document.querySelector('math a[href="#I_y"]').click();
  document.title = JSON.stringify({
    fonts: [...document.fonts].map(font => font.status),
    stacked: box(fraction.children[0]).bottom <= box(fraction.children[1]).top,
    drawn: all("img").map(image => image.naturalWidth > 0),
    cut: all(".step > div, .table").filter(one => one.scrollWidth > one.clientWidth + 1).map(one => one.textContent),
    wrapped: all("mi").filter(one => box(one).height > 30).map(one => one.textContent),
    longest: Math.max(...all(".equation > div").map(one => one.children.length)),
    reached: document.querySelector(":target").textContent,
    requests: performance.getEntriesByType("resource").map(entry => entry.name),
  });
});
</script>"""


@pytest.mark.skipif(not CHROMIUM, reason="no Chromium is installed")
def test_a_report_in_a_browser(girder, tmp_path):
    path = tmp_path / "report.html"
    girder.report(path)
    # The page forbids scripts, the probe too.
    source = path.read_text(encoding="utf-8").replace("default-src", "script-src 'unsafe-inline'; default-src", 1)
    path.write_text(source + PROBE, encoding="utf-8")
    command = [CHROMIUM, *FLAGS, f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom", path.as_uri()]
    dom = subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()
    seen = json.loads(html.unescape(re.search("<title>(.*?)</title>", dom)[1]))
    assert seen["fonts"] == ["loaded"] * 3
    assert seen["stacked"]
    assert seen["drawn"] == [True]
    assert seen["longest"] >= 6
    assert seen["cut"] == seen["wrapped"] == seen["requests"] == []
    assert seen["reached"].startswith("Second moment of area about y")
