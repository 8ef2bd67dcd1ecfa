// Draws the Plotly charts, and looks after their zooms and clicks.
"use strict";
{
  const DOUBLE_CLICK = 400; // ms; app/views/parts.py tells Plotly the same
  const touch = matchMedia("(pointer: coarse)");
  const charts = {}; // by id: { figure, epoch, zoomed, timer }

  beehive.plot = (id) => beehive.byId(id).querySelector(".js-plotly-plot");

  function setZoomed(id, zoomed) {
    charts[id].zoomed = zoomed;
    beehive.byId(`${id}-unzoom`).classList.toggle("shown", zoomed);
  }

  function unzoom(id) {
    if (!charts[id].zoomed) return;
    charts[id].epoch++;
    setZoomed(id, false);
    beehive.draw(id, charts[id].figure);
  }

  // Plotly arrives late on a first visit.
  function listen(id) {
    const [plot, chart] = [beehive.plot(id), charts[id]];
    if (!plot?.on) return void setTimeout(listen, 50, id);
    plot.on("plotly_relayout", (changes) => {
      if (Object.keys(changes).some((key) => key.includes("range["))) setZoomed(id, true);
    });
    // Both halves of a double click are also reported as clicks, and must pick nothing.
    let doubled = false;
    plot.on("plotly_doubleclick", () => {
      doubled = true;
      unzoom(id);
    });
    plot.addEventListener("pointerdown", () => {
      doubled = false;
      clearTimeout(chart.timer);
    });
    plot.on("plotly_click", ({ points, xvals, yvals }) => {
      if (doubled) return;
      const { x, y } = points[0] ?? { x: xvals[0], y: yvals[0] };
      const pick = () => beehive.emit("pick", { id, x, y });
      chart.timer = setTimeout(pick, chart.zoomed ? DOUBLE_CLICK : 0);
    });
    plot.on("plotly_afterplot", () => beehive.emit("drawn", id));
    beehive.emit("drawn", id);
  }

  beehive.draw = (id, figure) => {
    if (!charts[id]) {
      charts[id] = { epoch: 0, figure };
      listen(id);
    }
    if (figure.layout.uirevision !== charts[id].figure.layout.uirevision) setZoomed(id, false);
    charts[id].figure = figure;
    const uirevision = `${figure.layout.uirevision} ${charts[id].epoch}`;
    const dragmode = touch.matches ? false : "zoom"; // a finger must be able to scroll the page
    beehive.setProps(id, { figure: { ...figure, layout: { ...figure.layout, uirevision, dragmode } } });
  };

  beehive.actions.unzoom = unzoom;
  beehive.on("fresh", () => Object.keys(charts).forEach(unzoom));
}
