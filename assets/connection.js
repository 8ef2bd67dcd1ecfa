// Notices when the server goes away or comes back. Dash has no hook for a failed request.
"use strict";
{
  const PATIENCE = 20000; // ms to wait for an answer to begin
  const CHECK_EVERY = { online: 5000, offline: 1000 };
  const realFetch = window.fetch;
  let timer;

  async function timed(address, options, patience) {
    const abort = new AbortController();
    const timeout = setTimeout(() => abort.abort(), patience);
    try {
      const response = await realFetch(address, { ...options, signal: abort.signal });
      if (response.status >= 502) throw new Error("The proxy cannot reach the server.");
      return response;
    } finally {
      clearTimeout(timeout);
    }
  }

  function setOffline(offline) {
    clearTimeout(timer);
    timer = setTimeout(check, CHECK_EVERY[offline ? "offline" : "online"]);
    if (offline === Boolean(beehive.offline)) return;
    beehive.offline = document.body.classList.toggle("offline", offline);
    const message = "The server is not answering, so the charts may be out of date. Retrying…";
    beehive.setText("offline", offline ? message : "");
    beehive.sync();
  }

  function check() {
    timed(`${beehive.config.root}healthz`, {}, PATIENCE / 2).then(
      () => setOffline(false),
      () => setOffline(true),
    );
  }

  window.fetch = async (address, options) => {
    if (!String(address).includes("_dash-update-component")) return realFetch(address, options);
    const failed = (refusal) => options.body.includes('"grid-ask"') && beehive.emit("lost", refusal);
    try {
      const response = await timed(address, options, PATIENCE);
      const body = await response.text(); // read here, as the connection may break midway
      if (response.ok && body.startsWith("<")) throw new Error("A Wi-Fi login page answered.");
      if (!response.ok) failed(body.slice(0, 400));
      setOffline(false);
      return new Response(body || null, { status: response.status });
    } catch (error) {
      failed();
      setOffline(true);
      throw error;
    }
  };

  beehive.on("start", () => setOffline(false));
}
