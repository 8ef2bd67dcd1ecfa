"""Each way of serving gives the styled page, and a full grid."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.conftest import CLASSROOM
from tests.browser.dashboard import export, full_grid
from tests.browser.live_class import assert_a_class_can_vote
from tests.chromium import settle, type_in
from tests.live import ROOT, SERVE_IN_ONE_PROCESS, TIMEOUT, Server, answers, free_port, until


def assert_works(page):
    """Check that a page with k = 16,000 has its styles, and can get a full grid."""
    expect(page.locator("#dashboard")).to_have_css("display", "grid")
    full_grid(page, 16_000, n=201)


def run(*command, **options):
    """Run a command that must succeed."""
    subprocess.run(list(map(str, command)), check=True, **options)


def test_the_procfile_under_honcho_at_a_jupyterhub_path(visit, lasting, tmp_path):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    command = [sys.executable, "-m", "honcho", "start"]
    prefix = "/user/a@example.org/é%20/proxy/8050/"
    server = lasting(Server(tmp_path, command, PATH=path, BEEHIVE_URL_PREFIX=prefix))
    assert_works(visit("?k=16000", server.url + "user/a@example.org/%C3%A9%20/proxy/8050/"))


def test_one_process_with_spawn_as_on_windows(visit, lasting, tmp_path):
    command = [sys.executable, "-c", SERVE_IN_ONE_PROCESS]
    server = lasting(Server(tmp_path, command, BEEHIVE_START_METHOD="spawn", WEB_CONCURRENCY=""))
    page = visit("?k=16000", server.url)
    assert_works(page)
    assert server.url in server.log
    assert_a_class_can_vote(page, lambda query: visit(query, server.url), server.url)


def install(target, venv):
    """Install the project alone into a new virtual environment, and return its site-packages."""
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        venv,
        "install",
        "--no-deps",
        "--no-compile",
        target,
    )
    (site_packages,) = venv.glob("lib/*/site-packages")
    return site_packages


def installed_files(site_packages):
    """Return the content of each file by its path, but for pip's records of the installation."""
    return {
        path.relative_to(site_packages): path.read_bytes()
        for path in site_packages.rglob("*")
        if path.is_file() and path.name not in ("RECORD", "direct_url.json")
    }


def test_installed_outside_the_checkout_from_a_wheel_or_from_git(visit, lasting, tmp_path):
    copy = tmp_path / "copy"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "node_modules"))
    run(sys.executable, "-m", "build", "--outdir", tmp_path, copy)  # by way of the sdist
    git = ("git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.org")
    for step in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]:
        run(*git, *step)

    venv = tmp_path / "venv"
    (wheel,) = tmp_path.glob("*.whl")
    site_packages = install(wheel, venv)
    from_git = install(f"git+{copy.as_uri()}", tmp_path / "git-venv")
    assert installed_files(from_git) == installed_files(site_packages)
    shutil.rmtree(copy)

    assert list(site_packages.glob("*.pth")) == []  # one would run in each of the user's programs
    # The dependencies are borrowed from this environment, which lacks the project itself.
    (site_packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    # So is Numba's machine code, which is only used if the installed source is the same.
    for compiled in ROOT.glob("beehive_core/**/__pycache__/*.nb?"):
        borrowed = site_packages / compiled.relative_to(ROOT)
        borrowed.parent.mkdir(exist_ok=True)
        shutil.copy(compiled, borrowed)
    (tmp_path / "app.py").write_text("raise SystemExit('the user has an app of their own')")
    server = lasting(
        Server(tmp_path, [venv / "bin/beehive"], tmp_path, BEEHIVE_START_METHOD="spawn")
    )
    page = visit("?k=16000", server.url)
    assert_works(page)
    page.get_by_role("button", name="Lessons").click()
    page.get_by_role("link", name="The three limits").wait_for()


def test_behind_nginx_with_the_documented_tls_and_password(visit, open_tab, lasting, tmp_path):
    port = free_port()
    server = lasting(Server(tmp_path, BEEHIVE_URL_PREFIX="/beehive/"))
    site = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/deploy.md").read_text(), re.S)[1]
    site = site.replace("listen 443", f"listen 127.0.0.1:{port}")
    site = site.replace(":8050", f":{server.port}").replace("/etc/nginx", str(tmp_path))
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    paths = "".join(f"{kind}_temp_path {tmp_path}/{kind};" for kind in kinds)
    user = "user root;" if os.geteuid() == 0 else ""  # only its owner can read tmp_path
    (tmp_path / "nginx.conf").write_text(
        f"{user} daemon off; pid nginx.pid; events {{}}http {{ access_log off; {paths} {site} }}"
    )
    (tmp_path / "beehive.passwords").write_text("class:{PLAIN}wax-4711\n")
    certificate = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost"
    files = ("-keyout", "beehive.key", "-out", "beehive.crt")
    run("openssl", *certificate.split(), *files, cwd=tmp_path)
    lasting(nginx(tmp_path))
    address = f"https://127.0.0.1:{port}/beehive/"
    login = {"username": "class", "password": "wax-4711"}
    page = visit("?k=16000", address, http_credentials=login, ignore_https_errors=True)
    assert_works(page)
    page.click("#export summary")
    with page.expect_download():
        page.click("#export-grid-csv")
    stranger = page.context.browser.new_context(ignore_https_errors=True)
    assert stranger.request.get(address).status == 401
    stranger.close()
    assert answers(server.url + "healthz")
    assert_a_class_can_vote(
        page,
        lambda query: visit(query, address, http_credentials=login, ignore_https_errors=True),
        address,
    )
    assert_a_link_may_hold_the_login(open_tab(ignore_https_errors=True).page, address)


def assert_a_link_may_hold_the_login(page, address):
    """Check that the page works from such a link, and passes the password on to nobody."""
    page.goto(address.replace("//", "//class:wax-4711@") + "?k=16000#top", wait_until="commit")
    expect(page.locator("#field-k")).to_have_value("16000")
    type_in(page, "eps_w", "0.6")
    expect(page).to_have_url(re.compile(re.escape(address) + r"\?.*eps_w=0.6"))
    page.reload()
    settle(page)
    for button in "timeseries-csv", "map-svg":
        assert "wax-4711" not in export(page, button)[1].read_text()
    page.click("#copy-link")
    expect(page.locator("#share-code")).to_be_visible()
    assert page.inner_text("#share-link") == page.url
    assert "wax-4711" not in page.evaluate("document.URL + document.body.innerHTML")


def test_only_a_named_site_may_embed_the_page(browser, lasting, tmp_path, server):
    port = free_port()
    course = f"http://{CLASSROOM}:{port}"
    open_to_it = lasting(Server(tmp_path, BEEHIVE_EMBED_ORIGINS=f"https://a.example, {course}/"))
    frames = (
        f'<iframe src="{x.url}?k=500" width=1300 height=700></iframe>' for x in (open_to_it, server)
    )
    (tmp_path / "index.html").write_text("".join(frames))
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    site = lasting(ThreadingHTTPServer(("127.0.0.1", port), handler))
    threading.Thread(target=site.serve_forever, daemon=True).start()
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        context.set_default_timeout(TIMEOUT * 1000)
        page = context.new_page()
        page.goto(course)
        allowed, refused = (x.content_frame() for x in page.query_selector_all("iframe"))
        settle(allowed)
        assert refused.locator("#verdict").count() == 0
        allowed.click("#copy-link")
        expect(allowed.locator("#share-status")).to_have_text("The link is copied.")
        expect(allowed.locator("#share-link")).to_have_text(f"{open_to_it.url}?k=500")
        page.keyboard.press("Escape")
        for button in "steps-csv", "hive-xml", "map-png":
            allowed.click("#export summary")
            with page.expect_download() as download:
                allowed.click(f"#export-{button}")
            assert download.value.path().stat().st_size > 3000
    site.shutdown()


@contextmanager
def nginx(folder):
    """Run nginx with the configuration in this folder."""
    with subprocess.Popen(["nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            until((folder / "nginx.pid").exists)
            yield
        finally:
            process.terminate()
