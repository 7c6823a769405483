import { Buffer } from "node:buffer";
import { join } from "node:path";
import { fileError, type FileTree, isMissing, writeFileAtomically } from "../files/mod.ts";
import { isInside, realPath } from "../permissions/mod.ts";
import { mediaTypeOf } from "./media_types.ts";
import { renderPage } from "./render_page.ts";
import type { SiteData } from "./site_data.ts";

/** The files that go with a site's page. */
export interface SiteFiles {
  tree: FileTree;
  /** Paths in `tree`. */
  assets: readonly string[];
  /** Also write a page that holds the assets itself. */
  standalone: boolean;
  /** The files of the site that this one replaces. */
  earlier: readonly string[];
}

/** Writes the site into the target folder, and returns its files. */
export function writeSite(folder: string, data: SiteData, options: SiteFiles): string[] {
  const { tree, assets, standalone, earlier } = options;
  const files = ["index.html", ...standalone ? ["static_index.html"] : [], ...assets];
  const kept = new Set(files);
  for (const path of earlier) if (!kept.has(path)) removeInside(folder, path);

  const inlined: [string, string][] = [];
  for (const path of assets) {
    const bytes = tree.readBytes(path) ?? new Uint8Array();
    writeFileAtomically(join(folder, path), bytes);
    if (!standalone) continue;
    inlined.push([
      path,
      `data:${mediaTypeOf(path)};base64,${Buffer.from(bytes).toString("base64")}`,
    ]);
  }
  writeFileAtomically(join(folder, "index.html"), renderPage(data));
  if (standalone) {
    const whole = { ...data, assets: Object.fromEntries(inlined) };
    writeFileAtomically(join(folder, "static_index.html"), renderPage(whole));
  }
  return files;
}

/** The list of earlier files comes from the disk, so it is not trusted to stay in the folder. */
function removeInside(folder: string, path: string): void {
  const file = join(folder, path);
  if (!isInside(realPath(folder), realPath(file))) return;
  try {
    Deno.removeSync(file);
  } catch (thrown) {
    if (!isMissing(thrown)) throw fileError("write", file, thrown);
  }
}
