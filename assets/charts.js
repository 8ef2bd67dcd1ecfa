// What each view asks of the server, and only while it shows.
"use strict";
{
  const showing = (...tabs) => tabs.includes(beehive.state?.tab);
  const live = () => showing("explore", "lessons");
  const describe = (id, alt) => beehive.byId(`${id}-frame`).setAttribute("aria-label", alt);
  let backdrop = [];
  let markers = [];
  let frame;

  beehive.plot = (id) => beehive.byId(id).querySelector(".js-plotly-plot");

  function placedMarkers() {
    const here = { xanchor: beehive.state.eps_q, yanchor: beehive.state.eps_w };
    const own = markers.slice(-1).map((shape) => ({ ...shape, ...here }));
    return [...backdrop, ...markers.slice(0, -1), ...own];
  }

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

  // Straight through Plotly, so that the marker waits for no server and no cell is redrawn.
  function moveMarkers() {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => {
      const plot = beehive.plot("map");
      if (!live() || !plot?.layout?.meta || !markers.length) return;
      const [shapes, drawn] = [placedMarkers(), plot.layout.shapes ?? []];
      if (JSON.stringify(shapes) === JSON.stringify(drawn)) return;
      const last = shapes.length - 1;
      const rest = (list) => JSON.stringify(list.map((s, i) => (i === last ? s.x0 : s)));
      const moved = {
        [`shapes[${last}].xanchor`]: beehive.state.eps_q,
        [`shapes[${last}].yanchor`]: beehive.state.eps_w,
      };
      // Plotly.relayout would make Dash redraw the whole figure.
      Plotly.update(plot, {}, rest(shapes) === rest(drawn) ? moved : structuredClone({ shapes }));
    });
  }

  beehive.channel(
    "hive",
    () => {
      if (!live()) return null;
      const keys = [...beehive.names(), "pin", "tab", "view", "whole", "log", "present"];
      return { query: beehive.query(keys), dark: beehive.dark };
    },
    (reply) => {
      Object.entries(reply.alts).forEach(([id, alt]) => describe(id, alt));
      beehive.byId("verdict").classList.toggle("long", reply.text.verdict.length > 85);
      Object.entries(reply.keys).forEach(([id, key]) => drawKey(id, key));
      markers = reply.markers;
      moveMarkers();
    },
  );

  beehive.channel(
    "map",
    () => {
      if (!live()) return null;
      const constants = beehive.query(beehive.constants());
      const query = beehive.query([...beehive.constants(), "layer", "published", "present"]);
      return { query, dark: beehive.dark, constants, ...beehive.gridWanted(constants) };
    },
    ({ figure, n, key }, ask) => {
      backdrop = figure.layout.shapes;
      drawKey("map", key);
      const layout = { ...figure.layout, shapes: structuredClone(placedMarkers()) };
      beehive.setProps("map", { figure: { ...figure, layout } });
      describe("map", layout.meta.alt);
      beehive.emit("map", { n, ask });
      watchMap();
    },
  );

  // Plotly arrives late on a first visit, and a marker may move while a new map is being drawn.
  function watchMap() {
    const plot = beehive.plot("map");
    if (!plot?.layout?.meta) return void setTimeout(watchMap, 50);
    if (!plot.watched) plot.on("plotly_afterplot", moveMarkers);
    plot.watched = true;
    moveMarkers();
  }

  let lessonsSeen = 0;
  beehive.channel(
    "lesson",
    () => (showing("lessons") ? { query: beehive.query(["lesson", "step", "guess"]) } : null),
    () => {
      // The link that had the focus is gone.
      if (lessonsSeen++) (beehive.byId("answer") ?? document.querySelector("#lesson h2")).focus();
    },
  );
  beehive.channel("paper", () => (showing("paper") ? { dark: beehive.dark } : null));
  beehive.channel("model", () => (showing("model") ? {} : null));
  beehive.on("change", moveMarkers);

  const tidy = (value) => Number(value.toFixed(6));
  window.dash_clientside.beehive.mapClicked = ({ points: [{ x, y }] }) => {
    beehive.afterEdits(() => beehive.change({ eps_q: tidy(x), eps_w: tidy(y) }));
  };
  window.dash_clientside.beehive.insightClicked = ({ points: [{ x, y }] }) => {
    if (beehive.state.view === "phase") beehive.edit({ fields: `w0=${tidy(x)}&d0=${tidy(y)}` });
  };
}
