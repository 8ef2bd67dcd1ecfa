// The page's state, and the address that mirrors it. The server alone reads text (app/state.py).
"use strict";
{
  const PLACE = ["lesson", "step", "guess"];
  const edits = []; // waiting for the server, oldest first
  const waiting = [];
  let base; // what the present lesson step sets, so that its link can leave that out
  let serial = 0;
  let timer;

  beehive.state = null; // until the server has read the link
  beehive.names = () => Object.keys(beehive.config.sliders);
  beehive.constants = () => beehive.names().filter((n) => !beehive.config.altruism.includes(n));

  beehive.query = (keys, defaults = beehive.config.defaults) => {
    const query = new URLSearchParams();
    for (const key of keys) {
      const value = beehive.state[key];
      if (key === "pin") value.forEach((pin) => query.append(key, pin));
      else if (value !== defaults[key]) query.append(key, value);
    }
    return query.toString().replaceAll("%3A", ":");
  };

  beehive.link = (without = []) => {
    const { state, config } = beehive;
    const keys = Object.keys(config.defaults).filter((k) => ![...PLACE, ...without].includes(k));
    const parts =
      state.tab === "lessons" && state.lesson
        ? [beehive.query(PLACE), beehive.query(keys, base)]
        : [beehive.query(keys)];
    const query = parts.filter(Boolean).join("&");
    return location.origin + location.pathname + (query && `?${query}`);
  };

  // Browsers limit how often the address may change.
  function writeAddress() {
    clearTimeout(timer);
    history.replaceState(null, "", beehive.link());
  }

  // What the user does now outranks the answers to earlier edits.
  beehive.change = (changes) => {
    edits.forEach(({ since }) => Object.assign(since, changes));
    apply(changes);
  };

  function apply(changes) {
    Object.assign(beehive.state, changes);
    beehive.sync(); // first, so that the server works while the page does
    beehive.emit("change");
    clearTimeout(timer);
    timer = setTimeout(writeAddress, 200);
  }

  // An edit is { link }, { fields } or { preset }.
  beehive.edit = (edit, then = () => {}) => {
    edits.push({ edit, then, serial: ++serial, since: {} });
    beehive.sync();
  };

  // A click that ends the typing of a value must act on that value.
  beehive.afterEdits = (act) => (edits.length ? waiting.push(act) : act());

  // Keeps the present state for the Back button.
  beehive.remember = () => {
    writeAddress();
    history.pushState(null, "");
  };

  beehive.open = (link) => {
    beehive.remember();
    beehive.edit({ link: `${link}&${beehive.query(["present", "pin"])}` });
  };

  function finishEdit(changes) {
    const { edit, then, since } = edits.shift();
    if (changes) apply({ ...changes, ...since });
    if (!edit.fields) beehive.emit("fresh");
    then();
    if (!beehive.state) return beehive.edit({ link: "" }); // the link was refused whole
    while (!edits.length && waiting.length) waiting.shift()();
  }

  beehive.channel(
    "edit",
    () => {
      if (!edits.length) return null;
      const query = beehive.state ? beehive.query([...beehive.names(), "linked"]) : "";
      return { ...edits[0].edit, serial: edits[0].serial, query };
    },
    (reply) => {
      if (beehive.state || reply.problems.length) beehive.notify(reply.problems.join("\n"));
      beehive.state ??= {};
      base = reply.base ?? base;
      finishEdit(reply.changes);
    },
    finishEdit,
  );

  beehive.on("start", () => beehive.edit({ link: location.search }));
  addEventListener("popstate", () => {
    clearTimeout(timer);
    beehive.edit({ link: `${location.search}&present=${beehive.state?.present ?? 0}` });
  });
}
