// What each view asks of the server, and only while it shows.
"use strict";
{
  const showing = (...tabs) => tabs.includes(beehive.state?.tab);
  const live = () => showing("explore", "lessons");
  const describe = (id, alt) => beehive.byId(`${id}-frame`).setAttribute("aria-label", alt);

  // In present mode the charts' type grows with the window, as the page's does.
  function look() {
    if (beehive.state.present === "0") return { dark: beehive.dark };
    return { dark: beehive.dark, scale: Math.min(Math.max(Math.round(innerWidth / 120), 11), 18) / 10 };
  }
  addEventListener("resize", () => beehive.state && beehive.sync());

  function drawKey(id, entries) {
    const key = beehive.byId(`${id}-key`);
    if (key.drawn === String(entries)) return;
    key.drawn = String(entries);
    key.replaceChildren(
      ...entries.map(([textContent, className, colour]) => {
        const entry = Object.assign(document.createElement("span"), { textContent, className });
        entry.style.setProperty("--mark", colour);
        return entry;
      }),
    );
  }

  beehive.channel(
    "hive",
    () => {
      if (!live()) return null;
      const keys = [...beehive.names(), "pin", "tab", "view", "whole", "log", "present"];
      return { query: beehive.query(keys), ...look() };
    },
    (reply) => {
      if (reply.energy) beehive.byId("energy-frame").innerHTML = reply.energy; // no user's text
      beehive.byId("pins").hidden = reply.markers.length === 1;
      Object.entries(reply.alts).forEach(([id, alt]) => describe(id, alt));
      beehive.byId("verdict").classList.toggle("long", reply.text.verdict.length > 85);
      Object.entries(reply.keys).forEach(([id, key]) => drawKey(id, key));
      beehive.drawMap({ markers: reply.markers });
    },
  );

  beehive.channel(
    "map",
    () => {
      if (!live()) return null;
      const query = beehive.query([...beehive.constants(), "layer", "published", "present"]);
      return { query, ...look(), ...beehive.gridWanted() };
    },
    ({ figure, n, key }, ask) => {
      drawKey("map", key);
      beehive.drawMap({ figure });
      describe("map", figure.layout.meta.alt);
      beehive.emit("map", { n, ask });
    },
  );

  const onceDrawn = (act) => () => requestAnimationFrame(() => setTimeout(act));
  let lessonsSeen = 0;
  beehive.channel(
    "lesson",
    () => (showing("lessons") ? { query: beehive.query(["lesson", "step", "guess"]) } : null),
    onceDrawn(() => {
      // The link that had the focus is gone.
      if (lessonsSeen++) (beehive.byId("answer") ?? document.querySelector("#lesson h2")).focus();
    }),
  );
  beehive.channel("paper", () => (showing("paper") ? { dark: beehive.dark } : null));
  beehive.channel(
    "model",
    () => (showing("model") ? {} : null),
    // Each equation has a spoken label, so the typesetter's unnamed tab stops only get in the way.
    onceDrawn(() => document.querySelectorAll("[role=math] > *").forEach((e) => (e.inert = true))),
  );

  const tidy = (value) => Number(value.toFixed(6));
  beehive.on("pick", ({ id, x, y }) => {
    if (id === "map") beehive.change({ eps_q: tidy(x), eps_w: tidy(y) });
    if (id === "insight" && beehive.state.view === "phase") {
      const [w0, d0] = [x, y].map((bees) => Number(Math.max(bees, 0).toPrecision(3)));
      beehive.edit({ fields: `w0=${w0}&d0=${d0}` });
    }
  });
}
