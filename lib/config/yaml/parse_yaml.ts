import { type Place, SluiceError } from "../../errors/mod.ts";
import { LIMITS } from "../../flags/mod.ts";
import { type Data, strip } from "../../python/mod.ts";
import { Composer, type DuplicateKey, type ItemEvents, type Layout } from "./compose.ts";
import { readEvents } from "./yaml_events.ts";

/** The way to a value in nested data: keys, and positions in lists. */
export type KeyPath = readonly (string | number)[];

/** Finds where a key, or else its value, is written. A missing key gives its nearest parent. */
export type PlaceOf = (keyPath: KeyPath, part?: "key" | "value") => Place;

/** A YAML file that has been read. */
export interface YamlDocument {
  /** `null` for a file that is empty or holds only comments. Aliases share their data. */
  data: Data;
  placeOf: PlaceOf;
  duplicates: DuplicateKey[];
  /** Tells whether a key's value defines an anchor, so that the file needs it. */
  holdsAnchor?(keyPath: KeyPath): boolean;
}

/** How to read YAML text. */
export interface YamlOptions {
  /** Keep the white space around the text. dbt strips it from a project's files. */
  verbatim?: boolean;
  /** The text may hold passwords: never quote it. */
  secret?: boolean;
  /** The most values that aliases may stand for in one file. */
  maxAliased?: number;
}

/** Reads YAML as dbt does: version 1.1 in PyYAML's dialect. */
export function parseYaml(
  source: { path: string; text: string },
  options: YamlOptions = {},
): YamlDocument {
  const { path } = source;
  // The leading line ends stay, so that lines keep their numbers.
  const text = options.verbatim
    ? source.text
    : strip(source.text, undefined, "right").trimEnd().replace(/^\s+/, (space) =>
      space.replace(/[^\n]/g, ""));
  const shown = (place: Place): Place =>
    options.secret ? { path, line: place.line, column: place.column } : place;
  const compose = (layout?: Layout) => {
    const limit = options.maxAliased ?? LIMITS.yaml_expansion.default;
    const composer = new Composer(readEvents(path, text), limit, layout);
    return { composer, data: composer.document() };
  };

  // Few files are ever asked for a place, so positions come from a second reading.
  const layout: Layout = new Map();
  let laidOut: ReturnType<typeof compose> | undefined;
  /** Returns the items on the way to a key, as far as they exist. */
  const itemsTo = (keyPath: KeyPath): ItemEvents[] => {
    laidOut ??= compose(layout);
    const items: ItemEvents[] = [];
    for (const key of keyPath) {
      const item = layout.get(items.length ? items.at(-1)!.data : laidOut.data)?.get(String(key));
      if (!item) break;
      items.push(item);
    }
    return items;
  };
  const placeOf: PlaceOf = (keyPath, part = "key") => {
    const items = itemsTo(keyPath);
    const event = items.at(-1)?.[items.length === keyPath.length ? part : "key"];
    return event ? shown(laidOut!.composer.placeOf(event)) : { path };
  };
  const holdsAnchor = (keyPath: KeyPath): boolean =>
    itemsTo(keyPath)[keyPath.length - 1]?.holdsAnchor ?? false;

  try {
    const { composer, data } = compose();
    const duplicates = composer.duplicates.map(({ key, place }) => ({ key, place: shown(place) }));
    return { data, placeOf, duplicates, holdsAnchor };
  } catch (thrown) {
    if (thrown instanceof SluiceError && thrown.report.place) {
      thrown.report.place = shown(thrown.report.place);
    }
    throw thrown;
  }
}

/** Returns `placeOf` for the data that lies at `prefix`. */
export function placesBelow(placeOf: PlaceOf, prefix: KeyPath): PlaceOf {
  return (keyPath, part) => placeOf([...prefix, ...keyPath], part);
}
