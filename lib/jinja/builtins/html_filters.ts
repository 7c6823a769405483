import {
  expectInt,
  expectString,
  isIterable,
  isTruthy,
  jsonDumps,
  type MethodBody,
  type Optional,
  pairsOf,
  textOf,
  toRepr,
  toStr,
  Undefined,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { stripTags } from "./html_text.ts";
import { listOf } from "./items.ts";
import { linkify } from "./linkify.ts";
import { escapeHtml, Markup } from "./markup.ts";
import { entriesFor } from "./sequence_filters.ts";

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
  "escape()": (value) => new Markup(escapeHtml(value)),
  "e()": (value) => new Markup(escapeHtml(value)),
  "forceescape()": (value) => new Markup(escapeHtml(toStr(value))),
  "safe()": (value) => new Markup(toStr(value)),
  "striptags()": (value) => stripTags(toStr(value)),
  "xmlattr(autospace?)": (value, autospace: Value = true) => {
    const text = attributes(value).join(" ");
    return text && isTruthy(autospace) ? ` ${text}` : text;
  },
  "urlencode()": (value) => {
    if (textOf(value) !== undefined || !isIterable(value)) {
      return percentEncode(value).replaceAll("%2F", "/");
    }
    return Array.from(pairsOf(value), (pair) => pair.map(percentEncode).join("="))
      .join("&").replaceAll("%20", "+");
  },
  "tojson(indent?)": (value, indent: Value = null) => {
    const margin = indent === null || typeof indent === "string"
      ? indent ?? undefined
      : expectInt(indent, "The indent");
    const json = jsonDumps(value, { sortKeys: true, indent: margin })
      .replace(/[<>&']/g, (character) => `\\u00${character.charCodeAt(0).toString(16)}`);
    return new Markup(json);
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
