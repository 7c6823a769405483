import { ENTITIES_JSON } from "../../generated/html_entities.ts";
import { strip, WHITESPACE } from "../../python/mod.ts";

const REFERENCE = /&(?:#(\d+|x[\da-f]+);?|([^\t\n\f <&#;]{1,32};?))/gi;
/** The characters that Python drops when they are written by number. */
const DROPPED = /(?![\t\n\f\r])[\p{Cc}\p{Noncharacter_Code_Point}]/u;

let entities: ReadonlyMap<string, string> | undefined;

function numbered(code: number): string {
  if (code === 0 || code > 0x10ffff || code >= 0xd800 && code <= 0xdfff) return "\ufffd";
  if (code >= 0x80 && code <= 0x9f) return new TextDecoder("cp1252").decode(Uint8Array.of(code));
  return String.fromCodePoint(code).replace(DROPPED, "");
}

/** Reads the longest name that `written` starts with. */
function named(written: string): string {
  entities ??= new Map(Object.entries<string>(JSON.parse(ENTITIES_JSON)));
  for (let end = written.length; end > 1; end--) {
    const found = entities.get(written.slice(0, end));
    if (found) return found + written.slice(end);
  }
  return `&${written}`;
}

/** Replaces HTML's character references by their characters. */
export function unescapeHtml(html: string): string {
  return html.replace(
    REFERENCE,
    (_, number?: string, name = "") => number ? numbered(Number(`0${number}`)) : named(name),
  );
}

/** Returns the text of HTML on one line. What follows a tag that is never closed stays. */
export function stripTags(html: string): string {
  const text = html.replace(/<!--.*?-->|<(?!!--)[^>]*>|(<.*)/gs, "$1");
  return unescapeHtml(strip(text).replace(new RegExp(`[${WHITESPACE}]+`, "gv"), " "));
}
