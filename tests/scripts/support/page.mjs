// The few parts of `window` and `document` that the scripts under test touch.

export const CONFIG = { root: "/prefix/", version: "v1" };
/** Every character of the fake font is this wide, in multiples of the font's size. */
export const CHARACTER_WIDTH_EM = 0.6;

class FakeElement {
  textContent = "";
  classList = { toggle() {} };
  #attributes = new Map();

  getAttribute(name) {
    return this.#attributes.get(name);
  }

  setAttribute(name, value) {
    this.#attributes.set(name, value);
  }
}

class FakeCanvasContext {
  font = "";

  measureText(text) {
    const [, fontSize] = this.font.match(/([\d.]+)px/);
    return { width: text.length * CHARACTER_WIDTH_EM * Number(fontSize) };
  }
}

/** Installs the globals of a new page, and returns a view of what it tells the user. */
export function installPage() {
  const elements = {
    config: { textContent: JSON.stringify(CONFIG) },
    offline: new FakeElement(),
    charts: new FakeElement(),
  };
  const events = new EventTarget();
  Object.assign(globalThis, {
    window: globalThis,
    location: { origin: "https://beehive.example" },
    addEventListener: events.addEventListener.bind(events),
    dispatchEvent: events.dispatchEvent.bind(events),
    document: {
      body: new FakeElement(),
      addEventListener: events.addEventListener.bind(events),
      getElementById: (id) => elements[id],
      createElement: () => ({ getContext: () => new FakeCanvasContext() }),
    },
  });
  return {
    get warning() {
      return elements.offline.textContent;
    },
    get isBusy() {
      return elements.charts.getAttribute("aria-busy") === "true";
    },
  };
}
