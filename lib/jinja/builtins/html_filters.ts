import {
  expectInt,
  expectString,
  isIterable,
  isTruthy,
  jsonDumps,
  type MethodBody,
  type Optional,
  pairsOf,
  toRepr,
  toStr,
  Undefined,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { listOf } from "./items.ts";
import { linkify } from "./linkify.ts";
import { entriesFor } from "./sequence_filters.ts";

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&#34;",
  "'": "&#39;",
};

const ENTITIES: ReadonlyMap<string, string> = new Map([
  ...Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", euro: "€", trade: "™" }),
  ...Object.entries({ ndash: "–", mdash: "—", hellip: "…", bull: "•", larr: "←", rarr: "→" }),
  ...Object.entries({ lsquo: "‘", rsquo: "’", ldquo: "“", rdquo: "”" }),
  // Latin-1, in order from U+00A0.
  ...`nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn
    sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave
    Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml
    ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN
    szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute
    icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml
    yacute thorn yuml`.split(/\s+/)
    .map((name, index): [string, string] => [name, String.fromCharCode(0xa0 + index)]),
]);

/** Returns the text of a value with the characters that HTML reads as markup replaced. */
export function escapeHtml(value: Value): string {
  return toStr(value).replace(/[&<>"']/g, (character) => ESCAPES[character]);
}

function stripTags(html: string): string {
  const text = html.replace(/<!--.*?-->/gs, "").replace(/<[^>]*>/g, "").trim().replace(/\s+/g, " ");
  return text.replace(/&(?:#(\d+|x[\da-f]+)|(\w+));/gi, (whole, number, name) => {
    if (name) return ENTITIES.get(name) ?? whole;
    const code = Number(`0${number}`);
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : "\ufffd";
  });
}

function percentEncode(value: Value): string {
  return encodeURIComponent(toStr(value).toWellFormed())
    .replace(/[!'()*]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}

function attributes(value: Value): string[] {
  return Array.from(entriesFor("xmlattr", value))
    .filter(([, item]) => item !== null && !(item instanceof Undefined))
    .map(([key, item]) => {
      if (/[\s/>=]/.test(expectString(key, "The name of an attribute"))) {
        throw valueError(`${toRepr(key)} cannot be the name of an attribute`);
      }
      return `${escapeHtml(key)}="${escapeHtml(item)}"`;
    });
}

/** The filters that make HTML, URLs and JSON, by signature. */
export const HTML_FILTERS: Record<string, MethodBody<Value>> = {
  "escape()": escapeHtml,
  "e()": escapeHtml,
  "forceescape()": escapeHtml,
  "safe()": (value) => toStr(value),
  "striptags()": (value) => stripTags(toStr(value)),
  "xmlattr(autospace?)": (value, autospace: Value = true) => {
    const text = attributes(value).join(" ");
    return text && isTruthy(autospace) ? ` ${text}` : text;
  },
  "urlencode()": (value) => {
    if (typeof value === "string" || !isIterable(value)) {
      return percentEncode(value).replaceAll("%2F", "/");
    }
    return Array.from(pairsOf(value), (pair) => pair.map(percentEncode).join("="))
      .join("&").replaceAll("%20", "+");
  },
  "tojson(indent?)": (value, indent: Value = null) => {
    const margin = indent === null || typeof indent === "string"
      ? indent ?? undefined
      : expectInt(indent, "The indent");
    return jsonDumps(value, { sortKeys: true, indent: margin })
      .replace(/[<>&']/g, (character) => `\\u00${character.charCodeAt(0).toString(16)}`);
  },
  "urlize(trim_url_limit?, nofollow?, target?, rel?, extra_schemes?)": (
    value,
    limit: Value = null,
    noFollow: Optional,
    target: Value = null,
    rel: Optional,
    schemes: Optional,
  ) => {
    const words = `${toStr(rel ?? "")} noopener ${isTruthy(noFollow) ? "nofollow" : ""}`;
    const relation = [...new Set(words.match(/\S+/g))].sort().join(" ");
    const targetAttribute = isTruthy(target) ? ` target="${escapeHtml(target)}"` : "";
    return linkify(escapeHtml(value), {
      attributes: ` rel="${escapeHtml(relation)}"${targetAttribute}`,
      labelLength: limit === null ? Infinity : expectInt(limit, "The limit"),
      schemes: listOf(schemes ?? []).map((scheme) => {
        if (typeof scheme === "string" && /^[\w.+-]{2,}:\/{0,2}$/.test(scheme)) return scheme;
        throw valueError(`${toRepr(scheme)} is not a scheme`, "Write it as 'ftp://' or 'tel:'.");
      }),
    });
  },
};
