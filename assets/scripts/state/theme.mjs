// The theme, and the size of the charts' type.
import { changeState, state } from "./state.mjs";

const root = document.documentElement;
const system = matchMedia("(prefers-color-scheme: dark)");

/**
 * Storage throws where the user has blocked it; the theme then lasts for this visit.
 * @param {string} [theme]
 */
function remembered(theme) {
  try {
    if (theme) localStorage.setItem("beehive-theme", theme);
    return localStorage.getItem("beehive-theme");
  } catch {
    return theme;
  }
}

/** @param {string} [choice] */
function setTheme(choice) {
  root.dataset.theme = remembered(choice) ?? (system.matches ? "dark" : "light");
}

export const isDark = () => root.dataset.theme === "dark";

export function toggleTheme() {
  setTheme(isDark() ? "light" : "dark");
  changeState({});
}

/** For the end of a query. In present mode the charts' type grows with the window. */
export function themeQuery() {
  const dark = isDark() ? "&dark" : "";
  if (state.present === "0") return dark;
  return `${dark}&scale=${Math.min(Math.max(Math.round(Math.min(innerWidth / 110, innerHeight / 58)), 11), 18) / 10}`;
}

setTheme();
system.addEventListener("change", () => (setTheme(), changeState({})));
addEventListener("resize", () => changeState({}));
