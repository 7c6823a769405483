import { parseYaml, type YamlDocument } from "../config/mod.ts";
import { SluiceError } from "../errors/mod.ts";
import { type Data, isRecord } from "../python/mod.ts";
import type { Mention } from "./mentions.ts";

type KeyPath = (string | number)[];

/** What the names in each section of a property file are names of. */
const SECTIONS: ReadonlyMap<unknown, Mention["kind"]> = new Map([
  ["models", "ref"],
  ["seeds", "ref"],
  ["snapshots", "ref"],
  ["macros", "macro"],
  ["metrics", "metric"],
  ["functions", "function"],
]);

/** The other places that hold a model's bare name. */
const NAMES_MODEL = /^(unit_tests\.\d+\.model|models\.\d+\.options\.extends(\.\d+)?)$/;

/** Finds the entries of a property file, and the generic tests that they use. */
export function propertyMentions(path: string, text: string): Mention[] {
  let document: YamlDocument;
  try {
    document = parseYaml({ path, text });
  } catch (thrown) {
    if (thrown instanceof SluiceError) return [];
    throw thrown;
  }
  const lineStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  const mentions: Mention[] = [];
  function add(
    keys: KeyPath,
    part: "key" | "value",
    word: string,
    what: Omit<Mention, "start" | "end">,
  ): void {
    const { line, column = 1 } = document.placeOf(keys, part);
    const start = line === undefined ? -1 : text.indexOf(word, lineStarts[line - 1] + column - 1);
    if (start !== -1) mentions.push({ ...what, start, end: start + word.length });
  }
  function addTest(test: Data, keys: KeyPath): void {
    const [key] = isRecord(test) ? "test_name" in test ? ["test_name"] : Object.keys(test) : [];
    const isKey = key !== undefined && key !== "test_name";
    const word = isKey ? key : isRecord(test) ? test.test_name : test;
    if (typeof word !== "string") return;
    const [name, owner] = word.split(".").reverse();
    const wanted = { name: `test_${name}`, package: owner };
    add(key ? [...keys, key] : keys, isKey ? "key" : "value", word, { kind: "macro", wanted });
  }
  function visit(data: Data, keys: KeyPath, source?: Data): void {
    if (Array.isArray(data)) return data.forEach((item, at) => visit(item, [...keys, at], source));
    if (keys.at(-2) === "tests" || keys.at(-2) === "data_tests") return addTest(data, keys);
    if (typeof data === "string" && NAMES_MODEL.test(keys.join("."))) {
      return add(keys, "value", data, { kind: "ref", wanted: { name: data } });
    }
    if (!isRecord(data)) return;
    const { name } = data;
    const kind = keys.length === 2 ? SECTIONS.get(keys[0]) : undefined;
    if (typeof name === "string" && kind) {
      add([...keys, "name"], "value", name, { kind, wanted: { name }, defines: kind === "metric" });
    } else if (typeof name === "string" && keys.length === 4 && keys[2] === "tables") {
      const wanted = { name: `${source}.${name}` };
      add([...keys, "name"], "value", name, { kind: "source", wanted, defines: true });
    }
    for (const [key, value] of Object.entries(data)) {
      visit(value, [...keys, key], source ?? (keys.length === 2 ? name : undefined));
    }
  }
  visit(document.data, []);
  return mentions;
}
