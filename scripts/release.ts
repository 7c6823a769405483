// Sets the version everywhere it is written: `deno task release <major | minor | patch | x.y.z>`.

import { join } from "node:path";
import semver from "semver";
import { ROOT } from "./checkout.ts";

/** Moves the checkout at `root` to a later version, and returns it. Nothing is written on failure. */
export function bumpVersion(root: string, wanted: string, today: string): string {
  const read = (path: string): string => Deno.readTextFileSync(join(root, path));
  const current: string = JSON.parse(read("deno.json")).version;
  const step = (["major", "minor", "patch"] as const).find((name) => name === wanted);
  const next = step ? semver.inc(current, step) : semver.valid(wanted);
  if (!next || semver.lt(next, current)) {
    throw new Error(`Give major, minor, patch or a version from ${current} on, not "${wanted}"`);
  }
  if (read("CHANGELOG.md").includes(`\n## ${next} `)) {
    throw new Error(`${next} is already released`);
  }
  const edits: [string, RegExp, string][] = [
    ["deno.json", /"version": ".*?"/, `"version": "${next}"`],
    ["lib/flags/version.ts", /SLUICE_VERSION = ".*?"/, `SLUICE_VERSION = "${next}"`],
    ["CHANGELOG.md", /^## Unreleased\n(?=\n[^#])/m, `## Unreleased\n\n## ${next} (${today})\n`],
  ];
  const texts = edits.map(([path, pattern, replacement]) => {
    if (!pattern.test(read(path))) throw new Error(`${path} has nothing like ${pattern}`);
    return [path, read(path).replace(pattern, replacement)];
  });
  for (const [path, text] of texts) Deno.writeTextFileSync(join(root, path), text);
  return next;
}

if (import.meta.main) {
  const version = bumpVersion(ROOT, Deno.args[0] ?? "", Temporal.Now.plainDateISO().toString());
  // deno-lint-ignore no-console
  console.log(`Commit, then release with: git tag v${version} && git push origin v${version}`);
}
