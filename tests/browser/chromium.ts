import { statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome.exe",
];

/** These keep the browser's own services off the network. */
const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-gpu",
  "--disable-quic",
  "--disable-sync",
  "--no-first-run",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** Returns the browser that SLUICE_CHROMIUM names, or else one on PATH. It throws if there is none. */
export function findChromium(): string {
  const chosen = Deno.env.get("SLUICE_CHROMIUM");
  const folders = (Deno.env.get("PATH") ?? "").split(delimiter).filter(Boolean);
  const paths = chosen ? [chosen] : NAMES.flatMap((name) => folders.map((it) => join(it, name)));
  const found = paths.find((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  if (found) return found;
  throw new Error(
    chosen
      ? `SLUICE_CHROMIUM is "${chosen}", but there is no such file.`
      : "The browser tests need Chromium. Put it on PATH, or its path in SLUICE_CHROMIUM.",
  );
}

/** Starts a headless Chromium with an empty profile. */
export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: FLAGS });
}
