// Taking things away: the link, the data and the figures.
"use strict";
{
  const PAGE = { map: [860, 760], timeseries: [900, 500], insight: [900, 520] };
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

  function save(content, download) {
    const href = content instanceof Blob ? URL.createObjectURL(content) : content;
    Object.assign(document.createElement("a"), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  async function fromServer(file) {
    const { n } = beehive.gridWanted();
    const query = `${beehive.query(beehive.names())}&n=${n}${beehive.dark ? "&dark" : ""}`;
    const response = await fetch(`${beehive.config.root}_export/${file}?${query}`);
    if (!response.ok) throw new Error(await response.text());
    const name = response.headers.get("Content-Disposition").match(/filename="?([^"]+)/)[1];
    return [await response.blob(), name];
  }

  async function rasterized([svg, name]) {
    const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
    await image.decode();
    const [width, height] = [image.width * PRINT_SCALE, image.height * PRINT_SCALE];
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    canvas.getContext("2d").drawImage(image, 0, 0, width, height);
    URL.revokeObjectURL(image.src);
    return [canvas.toDataURL(), name.replace(/svg$/, "png")];
  }

  async function fromPlotly(id, format) {
    const plot = beehive.plot(id);
    if (!plot?.layout?.meta) throw new Error("The chart is still loading. Please try again.");
    const layout = structuredClone(plot.layout);
    if (id === "map") {
      const hives = beehive.plot("timeseries").layout.meta.caption;
      layout.meta.caption += `<br>This hive: ${hives}`;
    }
    const room = LINE * (layout.meta.caption.split("<br>").length + 3);
    layout.margin.t += room;
    layout.showlegend = true; // the page draws its legends itself
    layout.title = { text: layout.meta.caption, font: { size: 12 }, x: 0.015, y: 1 };
    Object.assign(layout.title, { yanchor: "top", pad: { t: LINE + 6 } });
    const [width, height] = PAGE[id];
    const scale = format === "png" ? PRINT_SCALE : 1;
    const options = { format, width, height: height + room, scale };
    const image = await Plotly.toImage({ data: plot.data, layout }, options);
    return [image, `${layout.meta.stem}.${format}`];
  }

  function figure(file) {
    const [id, format] = file.split(".");
    if (id !== "insight" || beehive.state.view !== "energy") return fromPlotly(id, format);
    return fromServer("energy.svg").then((svg) => (format === "png" ? rasterized(svg) : svg));
  }

  const saving = (make) => (file) => {
    document.body.classList.add("exporting");
    make(file)
      .then((made) => save(...made))
      .catch((error) => beehive.notify(`The export failed. ${error.message}`))
      .finally(() => document.body.classList.remove("exporting"));
  };
  beehive.actions.data = saving(fromServer);
  beehive.actions.figure = saving(figure);
}
