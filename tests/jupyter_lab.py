"""Start the course as a student does, and drive it in Chromium."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


def chromium():
    names = os.environ.get("CHSP_CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def serving(home, command=(sys.executable, "-m", "chsp_lib"), windowing=False):
    """Run `chsp lab` on a copy of the course, on the loopback address only; yield its address.

    Without `windowing`, which is JupyterLab's own setting, every cell stays in the page.
    """
    tracker = {"notebook-extension/tracker": {} if windowing else {"windowingMode": "none"}}
    for name, values in (SETTINGS | tracker).items():
        path = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    folders = {
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "spaces",
        "JUPYTER_RUNTIME_DIR": "run",
    }
    options = ["--no-browser", "--ip", "127.0.0.1", "--port", str(port), "--IdentityProvider.token=test"]
    options += ["--LabApp.expose_app_in_browser=True", "--LabApp.extension_manager=readonly"]
    with (home / "lab.log").open("w") as log:
        server = subprocess.Popen(
            [*command, "lab", str(home / "course"), *options],
            env=os.environ | {name: str(home / folder) for name, folder in folders.items()},
            stdout=log,
            stderr=log,
        )
    try:
        for _ in range(600):
            assert server.poll() is None, (home / "lab.log").read_text()
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait(60)


CONTEXT = "window.jupyterapp?.shell.currentWidget?.sessionContext"


def run_all(page, until=".chsp-live"):
    page.wait_for_function(f"{CONTEXT}?.session?.kernel?.connectionStatus === 'connected'")
    page.evaluate(f"async () => {{ await {CONTEXT}.ready; await {CONTEXT}.session.kernel.info; }}")
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    page.wait_for_selector(until, state="attached")


@contextmanager
def window(browser, address):
    """A page with JupyterLab in it. Loading it takes longer than most lessons, so tests may share one."""
    page = browser.new_page()
    page.set_default_timeout(120_000)
    try:
        page.goto(f"{address}/lab/workspaces/w{time.time_ns()}?token=test")
        yield page
    finally:
        page.close()


CLOSE_ALL = """async () => {
    await jupyterapp.serviceManager.sessions.shutdownAll();
    for (const tab of [...jupyterapp.shell.widgets("main")]) if (tab.context) tab.dispose();
}"""


def open_tab(page, notebook):
    page.wait_for_function("window.jupyterapp")
    page.evaluate("jupyterapp.restored")
    page.evaluate("async path => { await jupyterapp.commands.execute('docmanager:open', {path}); }", notebook)
    page.wait_for_function(f"{CONTEXT}?.session?.kernel?.connectionStatus === 'connected'")


@contextmanager
def opened(page, notebook, width=1280, height=900):
    """The page with this notebook alone open, on a new kernel."""
    page.set_viewport_size({"width": width, "height": height})
    try:
        open_tab(page, notebook)
        yield page
    finally:
        page.evaluate(CLOSE_ALL)


@contextmanager
def running(page, notebook, width=1280, height=900):
    """The same, with all its cells run."""
    with opened(page, notebook, width, height):
        run_all(page)
        yield page
