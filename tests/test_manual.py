"""What the README and the examples tell a newcomer to do, done."""

import json
import os
import re
import subprocess
import sys
from urllib.parse import urljoin

import pytest

from service.settings import Settings
from tests.support.processes import ROOT
from tests.support.templates import TEMPLATES  # with the service's own
from tests.support.tools import require_program

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *ROOT.glob("docs/*.md")]
FIGURE = r"\d\.\d{2,}|[1-9][\d,]*(?= credits)|\d+\.\d(?=%)"


def blocks(language, page="README.md"):
    return re.findall(f"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


def output_of(*command, **environment):
    environment = os.environ | {"no_proxy": "127.0.0.1"} | environment
    return subprocess.check_output(command, cwd=ROOT, env=environment, text=True, timeout=120)


def test_the_readmes_requests(service):
    require_program("curl")
    require_program("cut")
    scripts = [b.replace("http://127.0.0.1:8000", service.url) for b in blocks("sh") if "curl" in b]
    move, network, ledger, equilibrium, job = (
        json.loads(output_of("sh", "-ec", script)) for script in scripts
    )
    policy = network["recommended_policy"]
    readme = " ".join((ROOT / "README.md").read_text().split())
    for claim in (
        f'`"thresholds": {equilibrium["thresholds"]}`',
        f"Then {equilibrium['service_rate']:.0%} of requests are served",
        f"over {network['crash_grant']} credits",
        f"a grant of {policy['grant']} and a cap of {policy['cap']}.",
        f"launch with a grant of {network['launch_policy']['grant']}",
        f"`{move['action']}` the money by a `factor` of {move['factor']}",
        f"only {ledger['service_rate']:.0%} of requests",
        f"`{ledger['advice']['action']}` {ledger['advice']['amount']:g} hours",
    ):
        assert claim in readme
    assert len(equilibrium["d_star"]) == len(equilibrium["p_u"]) == 2
    assert job["result"]["service_rate"]["mean"] == pytest.approx(0.82, abs=0.005)


def test_the_readme_shows_the_example_game_as_it_is():
    [shown] = blocks("json")
    assert json.loads(shown) == json.loads((ROOT / "examples/equilibrium.json").read_text())


def test_the_readmes_python(capsys):
    [code] = blocks("python")
    exec(code, {})
    assert re.fullmatch(r"\[\d+\]\nmean=0\.8\d+ low=.*\n", capsys.readouterr().out)


def test_the_guides_request_can_be_posted_as_it_is_shown(api):
    body, *_ = blocks("json", "docs/guide.md")
    advice = api.post("/v1/money-supply", content=body).raise_for_status().json()
    shown = f"`recommended_m` | {advice['recommended_m']:.2f} "
    assert shown in (ROOT / "docs/guide.md").read_text()


@pytest.mark.slow
def test_the_papers_experiments_come_out_as_in_the_paper(service):
    printed = output_of(sys.executable, "examples/paper_experiments.py", SCRIPLAB_URL=service.url)
    figures = [float(figure) for figure in re.findall(r": ([\d.e-]+)", printed)]
    _, at_5000, at_25000, _, _, after_two, after_three, _, *rounds_per_agent = figures
    assert 0.0006 < at_5000 < 0.0012
    assert at_25000 < 0.0002
    assert (round(after_two, 3), round(after_three, 3)) == (0.008, 0.001)
    assert [round(rounds) for rounds in rounds_per_agent] == [3, 3, 3]


@pytest.mark.parametrize(
    ("script", "page"),
    [
        ("tune_design", "guide"),
        ("tune_network", "network-simulation"),
        ("what_ifs", "guide"),
        ("simulate_network", "network-simulation"),
    ],
)
@pytest.mark.slow
def test_an_example_prints_the_figures_of_its_page(service, script, page):
    printed = output_of(sys.executable, f"examples/{script}.py", SCRIPLAB_URL=service.url)
    figures = set(re.findall(FIGURE, printed))
    assert len(figures) >= 5
    pages = (ROOT / f"docs/{name}.md" for name in (page, "validation"))
    text = " ".join(word for each in pages for word in each.read_text().split())
    assert figures <= set(re.findall(FIGURE, text))


def test_the_manual_lists_exactly_the_settings():
    listed = set(re.findall(r"SCRIPLAB_(\w+)", (ROOT / "docs/operations.md").read_text()))
    assert listed == {name.upper() for name in Settings.model_fields}


def test_every_link_in_the_manual_leads_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


@pytest.mark.parametrize(
    "name",
    [
        "docs/ledger-guide.md",
        "docs/network-guide.md",
        "docs/tuning.md",
        "docs/what-ifs.md",
        "examples/design_network.py",
        "examples/weekly_check.py",
    ],
)
def test_an_address_that_a_release_served_leads_to_its_subject(api, name):
    moved = api.get(f"/manual/{name}")
    assert moved.status_code == 301
    target = urljoin(f"/prefix/manual/{name}", moved.headers["location"])
    assert target.startswith("/prefix/manual/docs/")
    path, _, anchor = target.removeprefix("/prefix").partition("#")
    assert (f'id="{anchor}"' if anchor else "<h1") in api.get(path).raise_for_status().text


def test_the_served_manual_lists_every_code_under_the_headings_that_it_had(api):
    [link] = re.findall(r'href="([^"]+)">Notices</a></nav>', api.get("/manual/").text)
    assert urljoin("/manual/", link) == "/manual/docs/notices.md"
    page = api.get("/manual/docs/notices.md").raise_for_status().text
    tables = page[page.index('<h2 id="any-input">') :]
    listed = re.findall(r"<tr>\n<td><code>(\w+)</code></td>", tables)
    assert sorted(listed) == sorted(TEMPLATES.keys() - {"uncoded"})
    assert "<code>uncoded</code>" in page
    networks = tables.partition('<h2 id="networks">')[2].partition("<h2")[0]
    assert (
        "<td><code>few_volunteers</code></td>\n<td>warning</td>\n<td>Only {volunteers}" in networks
    )


def test_the_practice_spreadsheet_is_served_as_a_workbook(api):
    served = api.get("/manual/examples/time_bank.xlsx")
    assert "spreadsheetml" in served.headers["content-type"]
    assert served.content == (ROOT / "examples/time_bank.xlsx").read_bytes()
