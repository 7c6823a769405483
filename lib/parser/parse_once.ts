import type { Manifest, ResourceTexts } from "../manifest/mod.ts";
import { linkKey } from "./cache/link_basis.ts";
import { decodeLink, encodeLink } from "./cache/link_file.ts";
import { resumeLink } from "./cache/resume_link.ts";
import { FileList } from "./files/file_list.ts";
import type { ParseInputs } from "./inputs.ts";
import { builtInFiles } from "./macros/built_in_files.ts";
import { ProjectParser } from "./project_parser.ts";

/** What earlier commands have left. */
export interface Saved {
  cache(): string | undefined;
  link?: Uint8Array;
}

/** A manifest, and what to save in the place of what was given. */
export interface ParsedOnce {
  manifest: Manifest;
  cache?: string;
  link?: (string | Uint8Array)[];
}

/**
 * Parses for a command that will not parse again, and so need not link if the saved link still
 * holds. It adds to `texts` the JSON that it comes by.
 */
export async function parseOnce(
  inputs: ParseInputs,
  saved: Saved,
  texts: ResourceTexts,
): Promise<ParsedOnce> {
  const { tree, events, settings, projects: { root, packages } } = inputs;
  const list = await FileList.read(tree, [root, ...packages], settings.flags);
  let opened: { parser: ProjectParser; isWarm: boolean } | undefined;
  function open(): NonNullable<typeof opened> {
    const cache = opened ? undefined : saved.cache();
    return opened ??= { parser: new ProjectParser(cache), isWarm: cache !== undefined };
  }

  // A first parse saves no link, because in CI no second command may follow.
  if (!saved.link && !open().isWarm) {
    const { parser } = open();
    return { manifest: parser.parseListed(inputs, list), cache: parser.cacheText() };
  }
  const files = [...list.files, ...builtInFiles(inputs.adapterMacros)];
  const key = linkKey(inputs, files);
  const file = saved.link && decodeLink(saved.link, key);
  const resumed = file &&
    resumeLink(inputs, files, file, texts, (keys) => open().parser.parseSome(inputs, files, keys));
  if (resumed) {
    for (const { name, message, place } of file.basis.notices) events.warn(name, message, place);
    return { manifest: resumed };
  }
  const { parser } = open();
  const { manifest, basis } = parser.parseTraced(inputs, list);
  const link = encodeLink(key, basis, manifest, texts, (text) => events.scrub(text));
  return { manifest, cache: parser.cacheText(), link };
}
