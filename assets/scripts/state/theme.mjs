// The theme: light or dark, and the size of the charts' text. It belongs to the device and not to
// the link. The theme button sets it, and every request for a figure carries it.
import { clamp } from "../base/utilities.mjs";
import { changeState, isSwitchOn, isTabOpen, joinQueries, state } from "./state.mjs";

const STORAGE_KEY = "beehive-theme";

// In present mode the charts' text grows with the window. It grows in tenths of its usual size,
// so that a resize asks the server for few figures. Each tenth needs this much width and height.
const WIDTH_PER_TENTH_PX = 96;
const HEIGHT_PER_TENTH_PX = 52;
/** The smallest scale. It makes the smallest labels over 16 px, which the back row can read. */
const MIN_TENTHS = 14;
const MAX_TENTHS = 20;

/** The media query under which the styles lay the page out for a phone. */
export const phoneScreen = matchMedia("(max-width: 47.5em)");

const systemPrefersDark = matchMedia("(prefers-color-scheme: dark)");

export function startTheme() {
  applyPreferredTheme();
  systemPrefersDark.addEventListener("change", () => {
    applyPreferredTheme();
    announceThemeChange();
  });
  addEventListener("resize", announceThemeChange);
}

export function isDark() {
  return document.documentElement.dataset.theme === "dark";
}

export function toggleTheme() {
  const theme = isDark() ? "light" : "dark";
  document.documentElement.dataset.theme = theme;
  try {
    localStorage.setItem(STORAGE_KEY, theme);
  } catch {
    // The user has blocked storage, so the choice lasts for this visit only.
  }
  announceThemeChange();
}

/** Returns the theme's part of the query for a figure. */
export function themeQuery() {
  const dark = isDark() ? "dark" : "";
  const scale = isSwitchOn("present") && !phoneScreen.matches ? `scale=${presentModeScale()}` : "";
  const plain = isTabOpen("lessons") && state.lesson ? "plain" : "";
  return joinQueries([dark, scale, plain]);
}

function presentModeScale() {
  const tenths = Math.min(innerWidth / WIDTH_PER_TENTH_PX, innerHeight / HEIGHT_PER_TENTH_PX);
  return clamp(Math.round(tenths), MIN_TENTHS, MAX_TENTHS) / 10;
}

function applyPreferredTheme() {
  const systemTheme = systemPrefersDark.matches ? "dark" : "light";
  document.documentElement.dataset.theme = storedTheme() ?? systemTheme;
}

function storedTheme() {
  try {
    return localStorage.getItem(STORAGE_KEY);
  } catch {
    return null; // The user has blocked storage.
  }
}

/** Notifies the state's listeners and channels, as the theme has no key in the state. */
function announceThemeChange() {
  changeState({});
}
