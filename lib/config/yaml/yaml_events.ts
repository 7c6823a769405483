import { type Event, parseEvents, YAMLException } from "js-yaml";
import { hiddenCharacterIn, type Place, placesIn, SluiceError } from "../../errors/mod.ts";
import { conform } from "./conform.ts";
import { withLineFeeds, withSeparators } from "./line_breaks.ts";

/** The flat list of a document's nodes, whose offsets point into `text`. */
export interface YamlEvents {
  events: Event[];
  text: string;
  /** The same text with the U+2028 and U+2029 that were read as line feeds, if there were any. */
  separated?: string;
  placeAt(offset: number, length?: number): Place;
}

const HINTS: [line: RegExp, hint: string][] = [
  [/^\s*```/, "Remove the lines of ``` that came with the text from a page or a chat."],
  [/^ *\t/, "YAML is indented with spaces, never with tabs."],
  [/(?::|^\s*-)\s+\{[{%]/, 'Put quotes around a value that starts with Jinja: "{{ ... }}".'],
  [/: [^"'[{#].*: /, 'Put quotes around a value that holds ": ".'],
  [/^\s*[\w+-]+:[^\s:]/, "A key needs a space after its colon."],
];

/** Where white space is syntax: indentation, and after a dash, a colon, a comma or a closing mark. */
const GAP = /(?<=^|[-:,"'\]}|>])(?:[^\S\r\n]|[\u200b\u2060])+/gm;

/** Returns an error about the YAML at `place`, with a guess at the cure. */
export function yamlError(reason: string, place: Place, hint?: string): SluiceError {
  hint ??= HINTS.find(([line]) => line.test(place.excerpt ?? ""))?.[1];
  return new SluiceError("Parsing", `Invalid YAML: ${reason}`, { place, hint });
}

/** Reads the syntax of YAML text. This is the only use of the YAML library's parser. */
export function readEvents(path: string, text: string): YamlEvents {
  const fed = withLineFeeds(text);
  const broken = fed === text ? undefined : readLeniently(path, fed);
  // Where PyYAML refuses such a line break, it was meant as an ordinary character.
  if (broken && !(broken instanceof SluiceError)) {
    const placeAt = broken.text === fed ? placesIn(path, text) : broken.placeAt;
    return { ...broken, placeAt, separated: withSeparators(broken.text, text) };
  }
  const read = readLeniently(path, text);
  if (read instanceof SluiceError) throw falseSpaceError(path, text) ?? read;
  return read;
}

/** Blames a character that passes for a space, if the text is sound with real ones in such places. */
function falseSpaceError(path: string, text: string): SluiceError | undefined {
  const gap = text.matchAll(GAP).find(([spaces]) => hiddenCharacterIn(spaces));
  if (!gap) return undefined;
  const mended = text.replace(
    GAP,
    (spaces) => spaces.replace(/[\u200b\u2060\ufeff]/g, "").replace(/[^ \t]/g, " "),
  );
  if (readLeniently(path, mended) instanceof SluiceError) return undefined;
  const { offset, name } = hiddenCharacterIn(gap[0])!;
  const place = placesIn(path, text)(gap.index + offset);
  return yamlError(
    `${name} stands where a space belongs`,
    place,
    "Type an ordinary space instead.",
  );
}

function readLeniently(path: string, original: string): YamlEvents | SluiceError {
  const inOriginal = placesIn(path, original);
  const attempt = (text: string): YamlEvents | SluiceError => {
    const place = text === original ? inOriginal : asWritten(placesIn(path, text), original);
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
  if (unclosed === undefined) return lenient;
  const opening = inOriginal(unclosed);
  if ((lenient.report.place?.line ?? 0) < (opening.line ?? 0)) return lenient;
  return yamlError(`this ${original[unclosed]} is never closed`, opening);
}

/** Turns places in conformed text into places in the `original`, which has the same lines. */
function asWritten(placeAt: YamlEvents["placeAt"], original: string): YamlEvents["placeAt"] {
  let lines: string[] | undefined;
  return (offset, length) => {
    const place = placeAt(offset, length);
    const { line = 1, column = 1, excerpt = "" } = place;
    const written = (lines ??= original.split("\n"))[line - 1] ?? "";
    const shift = excerpt.length - written.length;
    return { ...place, excerpt: written, column: Math.max(1, column - shift) };
  };
}
