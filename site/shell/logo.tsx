import type { JSX } from "preact";

const COLOR = "#0d8a8f";
const WAVES = "M5 9.5c2.3-2.5 4.7-2.5 7 0s4.7 2.5 7 0M5 15c2.3-2.5 4.7-2.5 7 0s4.7 2.5 7 0";

/** Sluice's mark. */
export function Logo(): JSX.Element {
  return (
    <svg viewBox="0 0 24 24" width="26" height="26" aria-hidden="true">
      <rect width="24" height="24" rx="6" fill={COLOR} />
      <path d={WAVES} fill="none" stroke="#fff" stroke-width="2" stroke-linecap="round" />
    </svg>
  );
}

/** Makes the mark the icon of the browser's tab. */
export function showFavicon(): void {
  const image = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">` +
    `<rect width="24" height="24" rx="6" fill="${COLOR}"/>` +
    `<path d="${WAVES}" fill="none" stroke="#fff" stroke-width="2" stroke-linecap="round"/></svg>`;
  document.querySelector("link[rel=icon]")
    ?.setAttribute("href", `data:image/svg+xml,${encodeURIComponent(image)}`);
}
