import { withStorage } from "./storage.ts";

const KEY = "sluice-theme";
const DARK = "(prefers-color-scheme: dark)";

/** Applies the theme that the reader last chose. Without a choice, the system's holds. */
export function restoreTheme(): void {
  const chosen = withStorage((storage) => storage.getItem(KEY));
  if (chosen) document.documentElement.dataset.theme = chosen;
}

/** Tells whether the page is dark now. */
export function isDark(): boolean {
  const { theme } = document.documentElement.dataset;
  return theme ? theme === "dark" : matchMedia(DARK).matches;
}

/** Calls `onChange` when the system's theme changes, until the returned function is called. */
export function watchSystemTheme(onChange: () => void): () => void {
  const query = matchMedia(DARK);
  query.addEventListener("change", onChange);
  return () => query.removeEventListener("change", onChange);
}

/** Changes between light and dark, and remembers the choice. */
export function toggleTheme(): void {
  const theme = isDark() ? "light" : "dark";
  document.documentElement.dataset.theme = theme;
  withStorage((storage) => storage.setItem(KEY, theme));
}
