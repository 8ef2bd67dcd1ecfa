// Buttons, menus, tabs and the theme.
"use strict";
{
  const root = document.documentElement;
  const all = (selector) => document.querySelectorAll(selector);
  const POPUPS = "details.menu[open], details.help[open]";

  // Storage throws where the user has blocked it; the theme then lasts for this visit.
  function remembered(theme) {
    try {
      if (theme) localStorage.setItem("beehive-theme", theme);
      return localStorage.getItem("beehive-theme");
    } catch {
      return theme;
    }
  }

  const system = matchMedia("(prefers-color-scheme: dark)");
  function setTheme(choice) {
    root.dataset.theme = remembered(choice) ?? (system.matches ? "dark" : "light");
    beehive.dark = root.dataset.theme === "dark";
    if (beehive.state) beehive.change({});
  }
  setTheme();
  system.addEventListener("change", () => setTheme());

  beehive.actions.theme = () => setTheme(beehive.dark ? "light" : "dark");
  beehive.actions.dismiss = () => beehive.notify("");

  function toggle(key) {
    const changes = { [key]: beehive.state[key] === "1" ? "0" : "1" };
    if (changes.linked === "1") changes.lambda_d = beehive.state.lambda_w;
    if (changes.present === "1" && beehive.state.tab !== "lessons") changes.tab = "explore";
    beehive.change(changes);
  }

  function close(popup) {
    if (popup.contains(document.activeElement)) popup.querySelector("summary").focus();
    popup.open = false;
  }

  addEventListener("click", (event) => {
    const button = event.target.closest("button");
    for (const popup of all(POPUPS)) if (button || !popup.contains(event.target)) close(popup);

    const link = event.target.closest("a[href^='?']");
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      beehive.open(link.search);
      if (link.matches(".tile")) scrollTo(0, 0);
    }

    const { action, key, value, switch: flag } = button?.dataset ?? {};
    if (action) beehive.afterEdits(() => beehive.actions[action](value));
    if (key === "tab" && value !== beehive.state?.tab) beehive.afterEdits(beehive.remember);
    if (key) beehive.afterEdits(() => beehive.change({ [key]: value }));
    if (flag) beehive.afterEdits(() => toggle(flag));
  });

  addEventListener("focusin", (event) => {
    for (const popup of all(POPUPS)) if (!popup.contains(event.target)) popup.open = false;
  });

  addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || beehive.byId("share").open) return;
    if (all(POPUPS).length) all(POPUPS).forEach(close);
    else if (beehive.state?.present === "1") toggle("present");
  });

  let shown;

  beehive.on("change", () => {
    const { state } = beehive;
    const options = String([beehive.dark, Object.values(state).filter((v) => typeof v === "string")]);
    if (options === shown) return; // only numbers moved
    shown = options;
    root.setAttribute("data-tab", state.tab);
    root.setAttribute("data-view", state.view);
    root.setAttribute("data-present", state.present);
    beehive.byId("theme").setAttribute("aria-pressed", beehive.dark);
    for (const button of all("[data-key]")) {
      const { key, value } = button.dataset;
      button.setAttribute(key === "tab" ? "aria-current" : "aria-pressed", state[key] === value);
    }
    for (const button of all("[data-switch]")) {
      button.setAttribute("aria-pressed", state[button.dataset.switch] === "1");
    }
  });
}
