// Reloads the page when a part of it fails to arrive, or when the server was updated.
// app/server/index.py puts this script inline. It imports nothing, as any other script may be the
// missing part, and the outer braces keep its names out of the global scope.
{
  const START_TIMEOUT_MS = 15000; // From when the scripts have loaded.
  const HEALTH_TIMEOUT_MS = 10000;
  const RETRY_MS = 1000;
  const MAX_BACKOFF_MS = 30000;
  // A script marked data-retried retries its own download.
  const ESSENTIAL_PARTS = "script:not([data-retried]), link[rel=stylesheet]";

  const { root } = JSON.parse(document.getElementById("config")?.textContent ?? "");
  /** The reloads in a row that led here. Each makes the next one wait longer. */
  const tries = Number(history.state?.tries ?? 0);

  /**
   * Its styles are inline, as the style sheets may be missing.
   * @param {string} text
   */
  const showBanner = (text) => {
    const banner = document.createElement("p");
    banner.id = "reloading";
    banner.role = "alert";
    banner.textContent = text;
    banner.style.cssText = `position: fixed; z-index: 99; inset: 0 0 auto; margin: 0; padding: 1em;
      background: #a32a18; color: #fff; font-family: sans-serif; text-align: center`;
    document.documentElement.append(banner);
  };

  /** @param {number} milliseconds */
  const sleep = (milliseconds) =>
    new Promise((resolve) => {
      setTimeout(resolve, milliseconds);
    });

  const isServerUp = async () => {
    try {
      const signal = AbortSignal.timeout(HEALTH_TIMEOUT_MS);
      const response = await fetch(`${root}healthz`, { signal });
      return response.ok && response.headers.has("Beehive-Version");
    } catch {
      return false;
    }
  };

  /** @param {{banner: string, notice?: string}} texts To show before the reload, and after it. */
  const reload = async ({ banner, notice }) => {
    const isAlreadyReloading = document.getElementById("reloading") !== null;
    if (isAlreadyReloading) {
      return;
    }
    showBanner(banner);
    await sleep(Math.min(RETRY_MS * 2 ** tries, MAX_BACKOFF_MS));
    // With the server away, a reload would end on the browser's error page, which never retries.
    while (!(await isServerUp())) {
      await sleep(RETRY_MS);
    }
    // state/address.mjs saves the state at this event, and shows the notice after the reload.
    dispatchEvent(new Event("leaving"));
    history.replaceState({ tries: tries + 1, notice }, "");
    location.reload();
  };

  const reloadIncompletePage = () =>
    reload({ banner: "A part of the page did not arrive. Retrying…" });

  /** @param {Event} event */
  const checkFailedPart = ({ target }) => {
    if (target instanceof Element && target.matches(ESSENTIAL_PARTS)) {
      reloadIncompletePage();
    }
  };

  const checkLayoutArrived = () => {
    if (!document.getElementById("charts")) {
      reloadIncompletePage();
    }
  };

  addEventListener("error", checkFailedPart, { capture: true });
  addEventListener("load", () => setTimeout(checkLayoutArrived, START_TIMEOUT_MS * (1 + tries)));
  // net/connection.mjs fires this when a reply bears another version than the page.
  addEventListener("updated", () =>
    reload({
      banner: "The server was updated. Reloading…",
      notice: "The server was updated, so the page reloaded.",
    }),
  );
}
