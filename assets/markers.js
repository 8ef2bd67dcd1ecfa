// Joins the map's cells with its markers, and moves this hive's marker without the server.
"use strict";
{
  const parts = { figure: null, markers: [] };
  const place = () => ({ xanchor: beehive.state.eps_q, yanchor: beehive.state.eps_w });
  let drawn = {};

  // Any Plotly call would redraw every cell, so the drawn shape is shifted by hand. Its layout
  // follows, for zooms and exports.
  function moveMarker() {
    const plot = beehive.plot("map");
    const index = plot?.layout?.shapes?.findIndex((shape) => shape.name === "this hive");
    const path = plot?.querySelector(`.shapelayer path[data-index="${index}"]`);
    if (!path) return;
    const { xaxis, yaxis, shapes } = plot._fullLayout;
    path.drawnAt ??= { ...shapes[index] };
    for (const shape of [shapes[index], plot.layout.shapes[index]]) Object.assign(shape, place());
    const dx = xaxis.d2p(shapes[index].xanchor) - xaxis.d2p(path.drawnAt.xanchor);
    const dy = yaxis.d2p(shapes[index].yanchor) - yaxis.d2p(path.drawnAt.yanchor);
    // On a layer of its own, so that the cells under it need no repainting.
    Object.assign(path.style, { willChange: "transform", transform: `translate(${dx}px, ${dy}px)` });
  }

  beehive.drawMap = (news) => {
    const { figure, markers } = Object.assign(parts, news);
    if (!figure || !markers.length) return;
    const [pins, own] = [markers.slice(0, -1), markers.at(-1)];
    const look = JSON.stringify([pins, own.x0]);
    if (figure === drawn.figure && look === drawn.look) return;
    drawn = { figure, look };
    const shapes = [...figure.layout.shapes, ...pins, { ...own, ...place() }];
    beehive.draw("map", { ...figure, layout: { ...figure.layout, shapes } });
  };

  beehive.on("change", moveMarker);
  beehive.on("drawn", (id) => id === "map" && moveMarker()); // it may have moved meanwhile
}
