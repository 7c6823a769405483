import {
  type AliasEvent,
  type Event,
  EVENT_ID,
  getScalarValue,
  type MappingEvent,
  SCALAR_STYLE,
  type ScalarEvent,
  type SequenceEvent,
} from "js-yaml";
import { didYouMean, type Place, type SluiceError } from "../../errors/mod.ts";
import { limitHint } from "../../flags/mod.ts";
import { type Data, entriesOf, isTagged, mappingData, toJson } from "../../python/mod.ts";
import { separatedScalar } from "./line_breaks.ts";
import { plainScalar, TAGGED_SCALARS } from "./scalars.ts";
import { yamlError, type YamlEvents } from "./yaml_events.ts";

/** A key that its mapping already has. The later value wins. */
export interface DuplicateKey {
  key: string;
  place: Place;
}

/** One item of a list or mapping, and where it is written. */
export interface ItemEvents {
  key: Event;
  value: Event;
  data: Data;
  /** An anchor is defined in the value of a mapping's item. */
  holdsAnchor?: boolean;
}

/** The items of every list and mapping in a document, by their keys as text. */
export type Layout = Map<Data, Map<string, ItemEvents>>;

const COLLECTION_TAGS = new Set(["map", "seq", "set", "omap", "pairs"]);

/** Builds plain data from YAML events, as PyYAML's safe loader does. */
export class Composer {
  readonly duplicates: DuplicateKey[] = [];
  readonly #anchors = new Map<string, { data: Data; size: number }>();
  #positions: Map<Event, number> | undefined;
  #next = 0;
  #anchorCount = 0;
  /** How many values aliases have stood for so far. */
  #aliased = 0;

  /** A `layout` is filled as the data is built. */
  constructor(
    private readonly source: YamlEvents,
    private readonly maxAliased: number,
    private readonly layout?: Layout,
  ) {}

  document(): Data {
    const { events } = this.source;
    this.#next = 1;
    if (events.length <= 2) return null;
    const data = this.#node();
    const extra = events[this.#next + 2];
    if (extra) throw this.#error(extra, "a file holds one document", 'Remove the second "---".');
    return data;
  }

  #node(): Data {
    const start = this.#next + this.#aliased;
    const event = this.source.events[this.#next++];
    let data: Data;
    if (event.type === EVENT_ID.SCALAR) data = this.#scalar(event);
    else if (event.type === EVENT_ID.MAPPING) data = this.#mapping(event);
    else if (event.type === EVENT_ID.SEQUENCE) data = this.#sequence(event);
    else return this.#alias(event as AliasEvent);
    if (event.anchorStart !== -1) {
      const name = this.source.text.slice(event.anchorStart, event.anchorEnd);
      this.#anchorCount++;
      this.#anchors.set(name, { data, size: this.#next + this.#aliased - start });
    }
    return data;
  }

  #alias(event: AliasEvent): Data {
    const name = this.source.text.slice(event.anchorStart, event.anchorEnd);
    const anchor = this.#anchors.get(name);
    if (!anchor) {
      const hint = didYouMean(name, this.#anchors.keys()) ??
        'Put quotes around text that starts with "*".';
      throw this.#error(event, "no finished anchor above has this name", hint);
    }
    this.#aliased += anchor.size;
    if (this.#aliased > this.maxAliased) {
      const hint = limitHint("yaml_expansion");
      throw this.#error(event, `aliases expand to more than ${this.maxAliased} values`, hint);
    }
    return anchor.data;
  }

  #scalar(event: ScalarEvent): Data {
    const { text: whole, separated } = this.source;
    let text = getScalarValue(whole, event);
    // PyYAML adds no line end to a block that the end of the text cuts short.
    const isBlock = event.style >= SCALAR_STYLE.LITERAL_BLOCK;
    if (isBlock && event.valueEnd === whole.length && /[^\n ] *$/.test(whole.slice(-200))) {
      text = text.replace(/\n$/, "");
    }
    if (separated) text = separatedScalar(separated, event) ?? text;
    if (event.tagStart === -1 && event.style !== SCALAR_STYLE.PLAIN) return text;
    const tag = this.#tag(event);
    const read = tag === "" ? plainScalar : TAGGED_SCALARS.get(tag);
    if (!read) throw this.#unknownTag(event);
    const data = read(text);
    if (data !== undefined) return data;
    throw this.#error(event, `this is not a valid ${tag || "date"}`, "Put quotes around text.");
  }

  #sequence(event: SequenceEvent): Data {
    const tag = this.#collectionTag(event);
    const items: Data[] = [];
    const written = this.layout && new Map<string, ItemEvents>();
    for (let item = this.#peek(); item; item = this.#peek()) {
      const data = this.#node();
      written?.set(String(items.length), { key: item, value: item, data });
      items.push(data);
    }
    if (written) this.layout?.set(items, written);
    return tag === "omap" || tag === "pairs" ? items.flatMap((i) => entriesOf(i) ?? []) : items;
  }

  #mapping(event: MappingEvent): Data {
    const tag = this.#collectionTag(event);
    const pairs = new Map<string, [Data, Data]>();
    const written = this.layout && new Map<string, ItemEvents>();
    let merged: Data[] | undefined;
    for (let keyEvent = this.#peek(); keyEvent; keyEvent = this.#peek()) {
      const key = this.#node();
      const valueEvent = this.source.events[this.#next];
      const anchorsBefore = this.#anchorCount;
      const value = this.#node();
      if (key === "<<" && (keyEvent as ScalarEvent).style === SCALAR_STYLE.PLAIN) {
        (merged ??= []).push(...this.#mergeSources(value, valueEvent));
        continue;
      }
      if (typeof key === "object" && (Array.isArray(key) || entriesOf(key))) {
        throw this.#error(keyEvent, "a list or a mapping cannot be a key");
      }
      const id = identity(key);
      if (pairs.has(id)) this.duplicates.push({ key: keyText(key), place: this.placeOf(keyEvent) });
      pairs.set(id, [key, value]);
      const holdsAnchor = this.#anchorCount > anchorsBefore;
      written?.set(keyText(key), { key: keyEvent, value: valueEvent, data: value, holdsAnchor });
    }
    const all = merged ? withMerged(merged, pairs) : [...pairs.values()];
    const data = tag === "set" ? all.map(([key]) => key) : mappingData(all);
    if (written) {
      const inherited = (merged ?? []).flatMap((source) => [...this.layout?.get(source) ?? []]);
      this.layout?.set(data, new Map([...inherited, ...written]));
    }
    return data;
  }

  /** Returns the mappings that `<<` names, the weakest first. */
  #mergeSources(value: Data, event: Event): Data[] {
    const sources = Array.isArray(value) ? value.toReversed() : [value];
    if (sources.every(entriesOf)) return sources;
    throw this.#error(event, '"<<" takes a mapping or a list of mappings');
  }

  /** Returns the next item of the open collection, or steps past its end. */
  #peek(): Event | undefined {
    const event = this.source.events[this.#next];
    if (event.type !== EVENT_ID.POP) return event;
    this.#next++;
  }

  #tag({ tagStart, tagEnd }: ScalarEvent | MappingEvent | SequenceEvent): string {
    if (tagStart === -1) return "";
    return this.source.text.slice(tagStart, tagEnd).replace(
      /^!$|^!!|^!<tag:yaml.org,2002:|>$/g,
      "",
    );
  }

  #collectionTag(event: MappingEvent | SequenceEvent): string {
    const tag = this.#tag(event);
    if (tag === "" || COLLECTION_TAGS.has(tag)) return tag;
    throw this.#unknownTag(event);
  }

  #unknownTag(event: Event): SluiceError {
    return this.#error(
      event,
      "this tag is unknown",
      'Put quotes around text that starts with "!".',
    );
  }

  #error(event: Event, reason: string, hint?: string): SluiceError {
    return yamlError(reason, this.placeOf(event), hint);
  }

  /** Returns where the node of `event` is written. */
  placeOf(event: Event): Place {
    const { placeAt, events } = this.source;
    if (event.type === EVENT_ID.MAPPING || event.type === EVENT_ID.SEQUENCE) {
      return placeAt(event.start);
    }
    if (event.type === EVENT_ID.ALIAS) {
      return placeAt(event.anchorStart - 1, event.anchorEnd - event.anchorStart + 1);
    }
    if (event.type === EVENT_ID.SCALAR && event.tagStart !== -1) {
      return placeAt(event.tagStart, event.tagEnd - event.tagStart);
    }
    if (event.type === EVENT_ID.SCALAR && event.valueStart !== -1) {
      return placeAt(event.valueStart, event.valueEnd - event.valueStart);
    }
    // An empty value has no position of its own.
    this.#positions ??= new Map(events.map((each, at) => [each, at]));
    for (let at = this.#positions.get(event)! - 1; at >= 0; at--) {
      const other = events[at];
      if ("start" in other || "valueStart" in other && other.valueStart !== -1) {
        return this.placeOf(other);
      }
    }
    return placeAt(0);
  }
}

function withMerged(sources: Data[], own: Map<string, [Data, Data]>): [Data, Data][] {
  const pairs = [...sources.flatMap((source) => entriesOf(source) ?? []), ...own.values()];
  return [...new Map(pairs.map((pair) => [identity(pair[0]), pair])).values()];
}

function identity(key: Data): string {
  return typeof key === "string" ? key : `\0${toJson(key)}`;
}

/** Returns a mapping's key as it appears in a key path. */
export function keyText(key: Data): string {
  return String(isTagged(key) ? key.value : key);
}
