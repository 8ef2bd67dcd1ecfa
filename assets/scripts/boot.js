// Starts the page afresh when a part of it fails to arrive, or the server was updated.
// It is inline and imports nothing, as any other script may be the missing part.
{
  const { root } = JSON.parse(document.getElementById("config")?.textContent ?? "");
  const START_WITHIN = 15000; // ms after the scripts have loaded
  const tries = Number(history.state?.tries ?? 0);
  let reloading = false;

  /** @param {string} why @param {string} [notice] to show afterwards */
  const reload = async (why, notice) => {
    if (reloading) return;
    reloading = true;
    const banner = Object.assign(document.createElement("p"), { textContent: why, role: "alert" });
    banner.id = "reloading";
    banner.style.cssText = `position: fixed; z-index: 99; inset: 0 0 auto; margin: 0; padding: 1em;
      background: #a32a18; color: #fff; font-family: sans-serif; text-align: center`;
    document.documentElement.append(banner);
    // With the server away, a reload would end on the browser's error page, which never retries.
    for (let pause = Math.min(1000 * 2 ** tries, 30000); ; pause = 1000) {
      await new Promise((resolve) => setTimeout(resolve, pause));
      const signal = AbortSignal.timeout(10000);
      const health = await fetch(`${root}healthz`, { signal }).catch(() => null);
      if (health?.ok && health.headers.has("Beehive-Version")) break;
    }
    dispatchEvent(new Event("leaving"));
    history.replaceState({ tries: tries + 1, notice }, "");
    location.reload();
  };

  const incomplete = () => reload("A part of the page did not arrive. Retrying…");

  /** @param {Event} event */
  const failed = ({ target }) => {
    const needed = "script:not([data-retried]), link[rel=stylesheet]";
    if (target instanceof Element && target.matches(needed)) incomplete();
  };
  addEventListener("error", failed, true);
  addEventListener("load", () => {
    const check = () => document.getElementById("charts") ?? incomplete();
    setTimeout(check, START_WITHIN * (1 + tries));
  });
  addEventListener("updated", () =>
    reload("The server was updated. Reloading…", "The server was updated, so the page reloaded."),
  );
}
