// "Full resolution". Dash's own `running` outputs stick after a failed poll, so this keeps track.
"use strict";
{
  const SILENCE = 12000; // ms without progress, after which the job counts as lost
  const LOST = "Contact with the computation was lost. Please try again.";
  const constantsNow = () => beehive.query(beehive.constants());
  const square = (n) => `${n} × ${n}`;
  let job = null; // { constants, n, stamp, progress } while one runs
  let full = null; // the last job that finished
  let message = "";
  let watchdog;
  let shown = null; // the size of the grid on the map

  beehive.gridWanted = () =>
    full?.constants === constantsNow()
      ? { n: full.n, stamp: full.stamp }
      : { n: beehive.config.preview };

  function status() {
    const n = shown;
    if (job?.progress?.place) return `Waiting: number ${job.progress.place} in the queue`;
    if (job) return `Computing ${square(job.n)}…`;
    if (message || !n) return message;
    const wanted = beehive.gridWanted().n;
    if (wanted > n) return `Loading ${square(wanted)}…`;
    return n === beehive.config.preview ? `${square(n)} preview` : `${square(n)} hives`;
  }

  function render() {
    const [compute, cancel] = ["compute-grid", "cancel-grid"].map(beehive.byId);
    const hadFocus = [compute, cancel].includes(document.activeElement);
    beehive.setText("grid-status", status());
    beehive.byId("grid-bar").value = job?.progress?.fraction ?? 0;
    beehive.byId("grid-tools").classList.toggle("working", Boolean(job));
    compute.disabled = Boolean(job);
    if (hadFocus) (job ? cancel : compute).focus({ preventScroll: true });
  }

  function watch() {
    clearTimeout(watchdog);
    watchdog = setTimeout(() => stop(LOST), SILENCE);
  }

  function end(why) {
    clearTimeout(watchdog);
    [job, message] = [null, why];
    render();
  }

  function stop(why) {
    beehive.setProps("grid-stop", { data: Date.now() });
    end(why);
  }

  beehive.actions.compute = () => {
    if (job) return;
    const n = Number(beehive.byId("grid-size").value);
    job = { constants: constantsNow(), n, stamp: Date.now() };
    beehive.setProps("grid-ask", { data: { query: job.constants, n, stamp: job.stamp } });
    watch();
    render();
  };

  beehive.actions.cancel = () => stop("Cancelled");

  window.dash_clientside.beehive.gridProgress = (progress) => {
    if (!progress) return; // Dash clears it at the end
    if (!job) return stop(message); // cancelled before Dash knew the job's name
    if (progress.stamp !== job.stamp) return;
    job.progress = progress;
    watch();
    render();
  };

  // The reply only says that the grid is stored. The map then asks for it by its own constants.
  window.dash_clientside.beehive.gridReply = (reply) => {
    if (reply.stamp !== job?.stamp) return;
    if (reply.done) full = job;
    end(reply.error ?? "");
    beehive.sync();
  };

  beehive.on("map", ({ n, ask }) => {
    if (n < ask.n && ask.stamp === full?.stamp) {
      full = null;
      message = `The ${square(ask.n)} grid is no longer stored. Please try again.`;
    }
    shown = n;
    render();
  });

  let before;
  beehive.on("change", () => {
    if (constantsNow() === before) return;
    before = constantsNow();
    if (job) stop("");
    else end("");
  });

  beehive.on("lost", (refusal) => job && stop(refusal ?? LOST));
  beehive.on("start", () => (beehive.byId("grid-size").value = beehive.config.fullSize));
}
