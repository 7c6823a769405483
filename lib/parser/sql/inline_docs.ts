import { didYouMean, formatPlace, type Place, SluiceError } from "../../errors/mod.ts";
import { findDocs, type InlineDocs, type Span } from "../../jinja/mod.ts";
import { type DataRecord, toData } from "../../python/mod.ts";
import type { ProjectFile } from "../files/project_file.ts";
import { type ColumnProperties, type Description, readColumn } from "../properties/columns.ts";
import { entryReader } from "../properties/property_file.ts";
import type { ParseSession } from "../session.ts";

/** A docs block that `doc()` can find. */
export interface DocBlock {
  name: string;
  text: string;
  place: Place;
}

/** What the docs blocks of a SQL file say about one of its nodes. */
export interface InlineProperties {
  description?: Description;
  columns: ColumnProperties[];
}

export interface FileDocs {
  blocks: DocBlock[];
  /** One for each node that was asked about, or null where nothing describes it. */
  nodes: (InlineProperties | null)[];
}

const OPTIONS = ["tests", "data_tests", "data_type"];

/** Reads the docs blocks of a file whose nodes have these names and spans. */
export function readInlineDocs(
  session: ParseSession,
  file: ProjectFile,
  nodes: readonly (Span & { name: string })[],
): FileDocs {
  const docs: FileDocs = { blocks: [], nodes: nodes.map(() => null) };
  const places = new Map<string, Place>();
  for (const block of findDocs(file.source)) {
    const [, owner, column] = /^([^.]*)(?:\.(.*))?$/.exec(block.name)!;
    const index = owner === "" ? nearest(nodes, block) : nodes.findIndex((n) => n.name === owner);
    if (index === -1 && owner === "") throw refusal(block, "This file has no node to describe");
    const name = owner === "" ? nodes[index].name + block.name : block.name;
    const other = places.get(name);
    if (other) {
      const hint = `The other is at ${formatPlace(other)}. Keep one of them.`;
      throw refusal(block, `Two docs blocks describe "${name}"`, hint);
    }
    places.set(name, block.place);

    const text = block.text.replace(/\r\n?/g, "\n").trim();
    const options = optionsOf(block, index !== -1 && column !== undefined);
    docs.blocks.push({ name, text, place: block.place });
    if (index === -1) continue;
    const properties = docs.nodes[index] ??= { columns: [] };
    const description = text === "" ? undefined : { markdown: text };
    if (column === undefined) properties.description = description;
    else {
      const reader = entryReader(session, file.package_name);
      const { path, line, column: at } = block.place;
      const read = readColumn(reader, { ...options, name: column }, { path, line, column: at });
      properties.columns.push({ ...read, description });
    }
  }
  return docs;
}

/** A block without a name describes the node that it is in or before, or else the last. */
function nearest(nodes: readonly Span[], { start }: Span): number {
  const index = nodes.findIndex(({ end }) => start < end);
  return index === -1 ? nodes.length - 1 : index;
}

function optionsOf(block: InlineDocs, describesColumn: boolean): DataRecord {
  const options: DataRecord = {};
  for (const [key, value] of block.options) {
    if (!describesColumn) {
      const hint = "Name a column, as in {% docs .id tests=['unique'] %}.";
      throw refusal(block, `Only a column's docs block can have "${key}"`, hint);
    }
    if (!OPTIONS.includes(key)) {
      const hint = didYouMean(key, OPTIONS) ?? 'The options are "tests" and "data_type".';
      throw refusal(block, `A docs block has no option "${key}"`, hint);
    }
    const data = options[key] = toData(value);
    if (key === "data_type" ? typeof data !== "string" : !Array.isArray(data)) {
      throw refusal(block, `"${key}" must be ${key === "data_type" ? "text" : "a list"}`);
    }
  }
  return options;
}

function refusal({ place }: InlineDocs, message: string, hint?: string): SluiceError {
  return new SluiceError("Compilation", message, { place, hint });
}
