// Keeps each slider and field in step with the state.
"use strict";
{
  const LIFESPANS = ["lambda_w", "lambda_d"];
  const shown = {}; // the value in each field
  const placed = {}; // the value that each slider stands for
  const pushed = {}; // a position set from here, which is then seen like a drag
  const typing = new Set();
  let dragged;

  function position(name, value) {
    const { low, high, step } = beehive.config.sliders[name];
    const within = Math.min(Math.max(value, low), high);
    return step ? within : Math.log10(within);
  }

  // A log slider gives a round number wherever one is within half a step.
  function valueAt(name, at) {
    if (beehive.config.sliders[name].step) return Number(at.toFixed(6));
    const round = Number((10 ** at).toPrecision(2));
    const near = Math.abs(Math.log10(round) - at) < beehive.config.logStep / 2;
    return near ? round : Number((10 ** at).toPrecision(3));
  }

  function show(name) {
    const value = beehive.state[name];
    if (shown[name] !== value && !typing.has(name)) {
      shown[name] = value;
      const field = beehive.byId(`field-${name}`);
      const tell = () => typing.has(name) || beehive.setProps(field.id, { value: String(value) });
      clearTimeout(field.timer);
      field.value = value;
      // Each update through Dash visits every component, so during a drag it can wait.
      if (name === dragged) field.timer = setTimeout(tell, 200);
      else tell();
    }
    if (placed[name] !== value) {
      placed[name] = value;
      pushed[name] = position(name, value);
      beehive.setProps(`slider-${name}`, { value: pushed[name] });
    }
  }

  // Dash offers no way to name a thumb, and would have a log slider speak its exponent.
  function speak() {
    for (const [name, { label }] of Object.entries(beehive.config.sliders)) {
      const thumb = beehive.byId(`slider-${name}`)?.querySelector("[role=slider]");
      thumb?.setAttribute("aria-label", label);
      thumb?.setAttribute("aria-valuetext", (beehive.state ?? beehive.config.defaults)[name]);
    }
  }

  function slid(name, at) {
    if (!beehive.state || at === pushed[name]) return;
    pushed[name] = null;
    typing.delete(name);
    const changes = { [name]: (placed[name] = valueAt(name, at)) };
    if (LIFESPANS.includes(name) && beehive.state.linked === "1") {
      LIFESPANS.forEach((both) => (changes[both] = changes[name]));
    }
    const { w0, d0, k } = { ...beehive.state, ...changes };
    if (w0 + d0 > beehive.config.maxCrowding * k) {
      beehive.edit({ fields: `${name}=${changes[name]}` }); // for the server's refusal
    } else {
      beehive.notify("");
      dragged = name;
      beehive.change(changes);
      dragged = null;
    }
  }

  const fieldName = (event) => event.target.id?.match(/^field-(.+)/)?.[1];

  function commit(event) {
    const name = fieldName(event);
    if (!typing.delete(name)) return;
    beehive.edit({ fields: new URLSearchParams({ [name]: event.target.value }).toString() }, () => {
      shown[name] = null; // shows how the text was read, or the last good value
      if (beehive.state) show(name);
    });
  }

  addEventListener("input", (event) => fieldName(event) && typing.add(fieldName(event)));
  addEventListener("focusout", commit);
  addEventListener("keydown", (event) => event.key === "Enter" && commit(event));

  beehive.on("change", () => {
    beehive.names().forEach(show);
    speak();
  });

  beehive.on("start", () => {
    for (const name of beehive.names()) shown[name] = placed[name] = beehive.config.defaults[name];
    // Watching the thumbs is far quicker than a Dash callback. They arrive after the page.
    new MutationObserver((records) => {
      for (const thumb of new Set(records.filter((r) => r.oldValue).map((r) => r.target))) {
        const name = thumb.closest(".dash-slider-container").id.replace("slider-", "");
        slid(name, Number(thumb.getAttribute("aria-valuenow")));
      }
      speak();
    }).observe(beehive.byId("controls"), {
      attributeFilter: ["aria-valuenow"],
      attributeOldValue: true,
      childList: true,
      subtree: true,
    });
    speak();
  });

  beehive.actions.preset = (preset) => beehive.edit({ preset });

  beehive.actions.reset = () => {
    const step = beehive.state.tab === "lessons" && beehive.query(["lesson", "step", "guess"]);
    if (step) beehive.open(`?${step}`);
    else beehive.edit({ preset: "paper" });
  };

  beehive.actions.pin = () => {
    const { state, config } = beehive;
    const pin = beehive
      .names()
      .filter((name) => config.altruism.includes(name) || state[name] !== config.defaults[name])
      .map((name) => `${name}:${state[name]}`)
      .join(";");
    if (state.pin.includes(pin)) {
      beehive.notify("This hive is pinned already. Change something, then pin it.");
    } else if (state.pin.length === config.maxPins) {
      beehive.notify(`${config.maxPins} hives are pinned, which is the most. Remove one first.`);
    } else {
      beehive.change({ pin: [...state.pin, pin] });
    }
  };

  beehive.actions.unpin = (index) => {
    beehive.notify("");
    beehive.byId("pin").focus({ preventScroll: true });
    beehive.change({ pin: beehive.state.pin.filter((_, i) => i !== Number(index)) });
  };
}
