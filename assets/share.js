// Taking things away: the link, the data and the figures.
"use strict";
{
  const PAGE = { map: [760, 700], timeseries: [900, 500], insight: [900, 520] };
  const PRINT_SCALE = 3; // over 300 dpi across a page
  const LINE = 17; // pixels for a line of the caption

  // The Clipboard API exists only on HTTPS and localhost; a classroom server may have neither.
  async function copy(element) {
    getSelection().selectAllChildren(element);
    if (document.execCommand("copy")) return;
    await navigator.clipboard.writeText(element.textContent);
  }

  beehive.actions.share = () => {
    const link = beehive.link(["present"]); // the class needs its controls
    beehive.setText("share-link", link);
    const code = `${beehive.config.root}_qr.svg?${new URLSearchParams({ link })}`;
    beehive.byId("share-code").src = code;
    beehive.byId("share-local").hidden = !/^(localhost|127\.|\[::1\])/.test(location.hostname);
    beehive.byId("share").showModal();
    copy(beehive.byId("share-link")).then(
      () => beehive.setText("share-status", "The link is copied."),
      () => beehive.setText("share-status", "Press Ctrl+C to copy the selected link."),
    );
  };

  beehive.actions.close = () => beehive.byId("share").close();

  function save(href, download) {
    Object.assign(document.createElement("a"), { href, download }).click();
  }

  const reporting = (act) => (file) =>
    act(file).catch((error) => beehive.notify(`The export failed. ${error.message}`));

  beehive.actions.data = reporting(async (file) => {
    const { n } = beehive.gridWanted(beehive.query(beehive.constants()));
    const query = `${beehive.query(beehive.names())}&n=${n}`;
    document.body.classList.add("exporting");
    try {
      const response = await fetch(`${beehive.config.root}_export/${file}?${query}`);
      if (!response.ok) throw new Error(await response.text());
      const name = response.headers.get("Content-Disposition").match(/filename="?([^"]+)/)[1];
      const address = URL.createObjectURL(await response.blob());
      save(address, name);
      setTimeout(() => URL.revokeObjectURL(address), 60000);
    } finally {
      document.body.classList.remove("exporting");
    }
  });

  beehive.actions.figure = reporting(async (file) => {
    const [id, format] = file.split(".");
    const plot = beehive.plot(id);
    if (!plot?.layout?.meta || !plot.offsetParent) throw new Error("Show the chart in Explore first.");
    const layout = structuredClone(plot.layout);
    const room = LINE * (layout.meta.caption.split("<br>").length + 3);
    layout.showlegend = Boolean(layout.legend); // the page draws most legends itself
    layout.margin.t += room;
    layout.title = { text: layout.meta.caption, font: { size: 12 }, x: 0.015, y: 1 };
    Object.assign(layout.title, { yanchor: "top", pad: { t: LINE } });
    const [width, height] = PAGE[id];
    const size = { width, height: height + room, scale: format === "png" ? PRINT_SCALE : 1 };
    save(await Plotly.toImage({ data: plot.data, layout }, { format, ...size }), `${layout.meta.stem}.${format}`);
  });
}
