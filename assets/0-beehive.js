// What the other scripts share. Dash loads assets in order of name, so this one comes first.
"use strict";

window.beehive = {
  config: null, // from app/views/page.py
  actions: {}, // by the data-action of a button
  byId: (id) => document.getElementById(id),
  setProps: (id, props) => window.dash_clientside.set_props(id, props),
  on: (name, listener) => addEventListener(`beehive:${name}`, (event) => listener(event.detail)),
  emit: (name, detail) => dispatchEvent(new CustomEvent(`beehive:${name}`, { detail })),

  // Only on a change, or a screen reader would read a live region again.
  setText(id, text) {
    const element = this.byId(id);
    if (element.textContent !== text) element.textContent = text;
  },

  notify(text) {
    this.setText("notice", text);
    this.byId("notice-box").classList.toggle("shown", Boolean(text));
  },
};

// Clientside callbacks: app/views/channel.py wires them.
window.dash_clientside = window.dash_clientside || {};
window.dash_clientside.beehive = {
  start(config) {
    beehive.config = config;
    requestAnimationFrame(() => beehive.emit("start"));
  },
};
