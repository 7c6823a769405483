import { SLUICE_VERSION } from "../../flags/mod.ts";
import {
  isOwnField,
  type Manifest,
  ownFieldsRemoved,
  type ResourceTexts,
  type Section,
  SECTION_OF,
} from "../../manifest/mod.ts";
import { sha256 } from "../hashes.ts";
import { FORMAT } from "./cache_file.ts";
import type { LinkBasis } from "./link_basis.ts";

/** The name of the saved link in the target folder. */
export const LINK_FILE = "sluice_link_cache.jsonl";

const SECTIONS: ReadonlySet<string> = new Set(Object.values(SECTION_OF));
const NEW_LINE = 10;

/** What stands for a resource until its line is read: which layout it has, and its own fields. */
type Stub = [layout: number, own: object];
type Stubs = Record<Section, Record<string, Stub>>;

/** A manifest of stubs, and the orders of fields that they name. Templates can see that order. */
type Skeleton = [Stubs, layouts: Record<string, null>[]];

/** A saved link. Its manifest is decoded only when it is asked for, which can be done once. */
export interface LinkFile {
  basis: LinkBasis;
  manifest(texts: ResourceTexts): Manifest;
}

/**
 * Lays a link out as lines: a header, its basis, its skeleton, and each resource as manifest.json
 * has it. Those are also left in `texts`. Gives nothing if `scrub` finds a secret.
 */
export function encodeLink(
  key: string,
  basis: LinkBasis,
  manifest: Manifest,
  texts: ResourceTexts,
  scrub: (text: string) => string,
): (string | Uint8Array)[] | undefined {
  const stubs = { ...manifest } as unknown as Stubs;
  const layouts = new Map<string, number>();
  const lines = [JSON.stringify(basis), ""];
  for (const section of sectionsOf(stubs)) {
    stubs[section] = {};
    for (const [id, resource] of Object.entries(manifest[section])) {
      const fields = Object.keys(resource).filter((field) => resource[field] !== undefined);
      const own = Object.fromEntries(fields.filter(isOwnField).map((it) => [it, resource[it]]));
      stubs[section][id] = [layouts.getOrInsert(fields.join(), layouts.size), own];
      const text = JSON.stringify(ownFieldsRemoved(resource));
      texts.set(resource, text);
      lines.push(text);
    }
  }
  const blanks = [...layouts.keys()]
    .map((fields) => Object.fromEntries(fields.split(",").map((field) => [field, null])));
  lines[1] = JSON.stringify([stubs, blanks] satisfies Skeleton);
  const body = lines.join("\n");
  if (scrub(body) !== body) return undefined;
  const bytes = new TextEncoder().encode(body);
  return [`${startOf(key)}${sha256(bytes)}"}\n`, bytes];
}

/** Opens a saved link, unless it has another key, is damaged or is in another format. */
export function decodeLink(bytes: Uint8Array, key: string): LinkFile | undefined {
  const decoder = new TextDecoder();
  const body = bytes.subarray(bytes.indexOf(NEW_LINE) + 1);
  const header = decoder.decode(bytes.subarray(0, bytes.length - body.length));
  if (!header.startsWith(startOf(key)) || header !== `${startOf(key)}${sha256(body)}"}\n`) {
    return undefined;
  }
  let start = 0;
  // Line by line, because one character beyond Latin-1 makes a whole text slower to handle.
  function nextLine(): string {
    const end = body.indexOf(NEW_LINE, start);
    const line = decoder.decode(body.subarray(start, end === -1 ? undefined : end));
    start = end + 1;
    return line;
  }
  return { basis: JSON.parse(nextLine()), manifest: (texts) => manifestOf(nextLine, texts) };
}

function manifestOf(nextLine: () => string, texts: ResourceTexts): Manifest {
  const [manifest, layouts]: Skeleton = JSON.parse(nextLine());
  for (const section of sectionsOf(manifest)) {
    const resources = manifest[section];
    for (const id in resources) {
      const [layout, own] = resources[id];
      const text = nextLine();
      texts.set(resources[id] = Object.assign({ ...layouts[layout] }, JSON.parse(text), own), text);
    }
  }
  return manifest as unknown as Manifest;
}

function sectionsOf(stubs: Stubs): Section[] {
  return Object.keys(stubs).filter((key) => SECTIONS.has(key)) as Section[];
}

function startOf(key: string): string {
  return `{"sluice":"${SLUICE_VERSION}","format":${FORMAT},"key":"${key}","sha256":"`;
}
