import { isGranted } from "./require_access.ts";

const OPENERS: Partial<Record<typeof Deno.build.os, string>> = {
  darwin: "open",
  windows: "explorer",
};

/** The caller prints the address, so a browser is not worth asking for a grant, or an error. */
export function openBrowser(url: string): void {
  const opener = OPENERS[Deno.build.os] ?? "xdg-open";
  if (!isGranted("run", opener)) return;
  try {
    const quiet = { stdin: "null", stdout: "null", stderr: "null" } as const;
    new Deno.Command(opener, { args: [url], ...quiet }).spawn().unref();
  } catch {
    // A machine without a desktop has no opener.
  }
}
