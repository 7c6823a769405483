import { type Event, parseEvents, YAMLException } from "js-yaml";
import { type Place, placeAt, SluiceError } from "../../errors/mod.ts";
import { conform } from "./conform.ts";

/** The flat list of a document's nodes, whose offsets point into `text`. */
export interface YamlEvents {
  events: Event[];
  text: string;
  placeAt(offset: number, length?: number): Place;
}

const HINTS: [line: RegExp, hint: string][] = [
  [/^ *\t/, "YAML is indented with spaces, never with tabs."],
  [/(?::|^\s*-)\s+\{[{%]/, 'Put quotes around a value that starts with Jinja: "{{ ... }}".'],
  [/: [^"'[{#].*: /, 'Put quotes around a value that holds ": ".'],
  [/^\s*[\w+-]+:[^\s:]/, "A key needs a space after its colon."],
];

/** Returns an error about the YAML at `place`, with a guess at the cure. */
export function yamlError(reason: string, place: Place, hint?: string): SluiceError {
  hint ??= HINTS.find(([line]) => line.test(place.excerpt ?? ""))?.[1];
  return new SluiceError("Parsing", `Invalid YAML: ${reason}`, { place, hint });
}

/** Reads the syntax of YAML text. This is the only use of the YAML library's parser. */
export function readEvents(path: string, original: string): YamlEvents {
  const attempt = (text: string): YamlEvents | SluiceError => {
    const place = (offset: number, length?: number): Place =>
      text === original
        ? placeAt(path, text, offset, length)
        : inOriginal(placeAt(path, text, offset, length), original);
    try {
      return { events: parseEvents(text, {}), text, placeAt: place };
    } catch (thrown) {
      if (!(thrown instanceof YAMLException)) throw thrown;
      // What follows a colon is quoted from the file, which may hold a password.
      const reason = thrown.reason.replace(/: .*| ".*"$/s, "");
      return yamlError(reason, place(thrown.mark?.position ?? 0));
    }
  };
  const strict = attempt(original);
  if (!(strict instanceof SluiceError)) return strict;
  const { text, unclosed } = conform(original);
  const lenient = text === original ? strict : attempt(text);
  if (!(lenient instanceof SluiceError)) return lenient;
  if (unclosed === undefined) throw lenient;
  const opening = placeAt(path, original, unclosed);
  if ((lenient.report.place?.line ?? 0) < (opening.line ?? 0)) throw lenient;
  throw yamlError(`this ${original[unclosed]} is never closed`, opening);
}

function inOriginal(place: Place, original: string): Place {
  const { line = 1, column = 1, excerpt = "" } = place;
  const written = original.split("\n", line)[line - 1] ?? "";
  const shift = excerpt.length - written.length;
  return { ...place, excerpt: written, column: Math.max(1, column - shift) };
}
