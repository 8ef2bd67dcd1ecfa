// The watchdog of the page's start: it says why the page fails to start, if it does. It also
// reloads the page when a script or a stylesheet fails to arrive, or when the server was updated.
// app/server/index.py puts this script inline. It imports nothing, as any other script may be the
// missing one, and the outer braces keep its names out of the global scope.
{
  /** How long Dash may take to draw the layout, once the scripts have loaded. */
  const START_TIMEOUT_MS = 15000;
  const HEALTH_TIMEOUT_MS = 10000;
  const RETRY_MS = 1000;
  const MAX_BACKOFF_MS = 30000;
  /**
   * The elements that the page cannot do without. A script marked data-retried retries its own
   * download.
   */
  const ESSENTIAL_RESOURCES = "script:not([data-retried]), link[rel=stylesheet]";
  // These match the URLs of the page's scripts. An error from anywhere else is an extension's.
  const OUR_SCRIPT_URL = /\/_static\//;
  const DASH_SCRIPT_URL = /\/_dash-component-suites\//;
  const REMEDY = "If this goes on, update the browser, or tell whoever runs the server.";

  const { root } = JSON.parse(document.getElementById("config")?.textContent ?? "");
  /** The root's flags for styles/boot.css. main.mjs sets `start` to "begun", then to "done". */
  const { dataset } = document.documentElement;
  /**
   * The reloads in a row that led here, for exponential backoff. The history state keeps it as
   * `tries`.
   */
  const reloadCount = Number(history.state?.tries ?? 0);

  // Messages.

  /** The element that shows a message. It joins the page with the first one. */
  const banner = document.createElement("p");

  /**
   * @param {"reloading" | "start-failure"} id
   * @param {string} text
   */
  const showBanner = (id, text) => {
    Object.assign(banner, { id, className: "banner", textContent: text });
    banner.setAttribute("role", "alert");
    document.documentElement.append(banner);
  };

  /** @param {string} cause */
  const reportFailedStart = (cause) => {
    // The first error is the cause of any others, and so is a missing file.
    if (dataset.start !== "done" && !banner.isConnected) {
      showBanner("start-failure", `The page could not start. Reload it. ${REMEDY} (${cause})`);
    }
  };

  // Reloading.

  let isReloading = false;

  /** @param {number} milliseconds */
  const sleep = (milliseconds) =>
    new Promise((resolve) => {
      setTimeout(resolve, milliseconds);
    });

  /**
   * Returns whether the request succeeds, with a reply from our own server and not from a proxy.
   * @param {string} url
   */
  const reachesOurServer = async (url) => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), HEALTH_TIMEOUT_MS);
    try {
      const response = await fetch(url, { signal: controller.signal });
      return response.ok && response.headers.has("Beehive-Version");
    } catch {
      return false;
    }
  };

  const isServerUp = () => reachesOurServer(`${root}healthz`);

  /**
   * Shows a banner if the server lacks its URL prefix. A proxy may show the page under a path that
   * the server was not told of. The server then answers beside the page but not at its own root.
   * The request also lets it log the remedy.
   */
  const checkUrlPrefix = async () => {
    const folder = location.pathname.replace(/\/index\.html$/, "").replace(/\/?$/, "/");
    if (folder === root) {
      return;
    }
    const probe = `${folder}_misplaced?page=${encodeURIComponent(folder)}`;
    if ((await reachesOurServer(location.origin + probe)) && !(await isServerUp())) {
      const remedy = `Ask whoever runs it to set BEEHIVE_URL_PREFIX=${folder}`;
      showBanner("reloading", `The server is not set up for this address. ${remedy}`);
    }
  };

  /**
   * Reloads the page at a link to its present state.
   * @param {string | undefined} notice state/address.mjs shows it after the reload.
   */
  const reloadWithState = (notice) => {
    // state/address.mjs fills in the link, once the page has a state.
    /** @type {{link?: string}} */
    const detail = {};
    dispatchEvent(new CustomEvent("leaving", { detail }));
    try {
      const { lasting } = history.state ?? {}; // See state/history.mjs.
      history.replaceState({ tries: reloadCount + 1, notice, lasting }, "", detail.link);
    } catch {
      // Safari limits these writes. Only the notice is then lost.
      if (detail.link) {
        location.replace(detail.link);
        return;
      }
    }
    location.reload();
  };

  /**
   * Shows why the page must reload, and reloads it after a backoff, once the server is up.
   * @param {{reason: string, notice?: string}} texts To show before the reload, and after it.
   */
  const reload = async ({ reason, notice }) => {
    if (isReloading) {
      return;
    }
    isReloading = true;
    showBanner("reloading", reason);
    await sleep(Math.min(RETRY_MS * 2 ** reloadCount, MAX_BACKOFF_MS));
    // With the server away, a reload would end on the browser's error page, which never retries.
    if (!(await isServerUp())) {
      await checkUrlPrefix();
      while (!(await isServerUp())) {
        await sleep(RETRY_MS);
      }
    }
    reloadWithState(notice);
  };

  // What can go wrong. A slow download raises none of these events, and only delays "load".

  const reloadForMissingResource = () =>
    reload({ reason: `A part of the page did not load. Retrying… ${REMEDY}` });

  /** @param {Event} event */
  const checkError = (event) => {
    if (event.target instanceof Element && event.target.matches(ESSENTIAL_RESOURCES)) {
      reloadForMissingResource();
    } else if (event instanceof ErrorEvent) {
      if (OUR_SCRIPT_URL.test(event.filename) || DASH_SCRIPT_URL.test(event.filename)) {
        reportFailedStart(event.message);
      }
    }
  };

  /**
   * Reports an unhandled rejection in our own scripts as a failed start. Dash's do not count, as it
   * causes one for each failed request, which is then retried.
   * @param {PromiseRejectionEvent} event
   */
  const checkRejection = ({ reason }) => {
    if (OUR_SCRIPT_URL.test(reason?.stack ?? "")) {
      reportFailedStart(String(reason));
    }
  };

  const checkLayoutArrived = () => {
    if (!document.getElementById("charts") && !banner.isConnected) {
      reload({ reason: `The page has not finished loading. Retrying… ${REMEDY}` });
    }
  };

  const checkLoadedPage = () => {
    if (!dataset.start) {
      reportFailedStart("Its scripts did not run.");
    }
    setTimeout(checkLayoutArrived, START_TIMEOUT_MS * (1 + reloadCount));
  };

  const watchPage = () => {
    addEventListener("error", checkError, { capture: true });
    addEventListener("unhandledrejection", checkRejection);
    addEventListener("load", checkLoadedPage);
    // main.mjs fires this when a module that it imports on demand has failed.
    addEventListener("incomplete", reloadForMissingResource);
    // net/connection.mjs fires this when a reply bears another version than the page.
    addEventListener("updated", () =>
      reload({
        reason: "The server was updated. Reloading…",
        notice: "The server was updated, so the page reloaded.",
      }),
    );
  };

  const boot = () => {
    // Feature detection: `structuredClone` came with Safari 15.4, as did other features that the
    // scripts need. The HTML has the message for an older browser. A slightly too old Chrome or
    // Firefox passes, and may try: it lacks only some of the styles.
    if (!("structuredClone" in window)) {
      return;
    }
    dataset.supported = "";

    // While the page's URL holds user:password@, `fetch` refuses relative URLs and the
    // history refuses ours. The browser remembers the login, so the page opens again without it.
    const url = new URL(document.URL);
    if (url.username || url.password) {
      url.username = "";
      url.password = "";
      location.replace(url);
    } else {
      watchPage();
    }
  };

  boot();
}
