import { join } from "node:path";
import { writeFileAtomically } from "../files/mod.ts";
import { type Data, holdsTags, toJson } from "../python/mod.ts";
import { SecretMarks } from "./secret_marks.ts";
import type { ArtifactStamp } from "./stamp.ts";

const CHUNK_LENGTH = 1 << 16;

/** A large list or record that is turned into text one entry at a time. */
export class Streamed<Entry = never> {
  constructor(
    readonly entries: readonly Entry[] | Readonly<Record<string, Entry>>,
    /** Gives what is written for an entry. Without it, entries hold only ids, and go as they are. */
    readonly convert?: (entry: Entry) => unknown,
    /** Gives what `JSON.stringify` makes of a converted entry, if that is known. */
    readonly known?: (entry: Entry) => string | undefined,
  ) {}
}

/** Writes a JSON object without secrets, so that a reader finds the old file or the new, whole. */
export function writeArtifact(
  folder: string,
  name: string,
  fields: Record<string, unknown>,
  stamp: ArtifactStamp,
): void {
  const secrets = new SecretMarks(stamp.env, stamp.vars);
  writeFileAtomically(join(folder, name), chunksOf(fields, secrets));
}

function* chunksOf(fields: Record<string, unknown>, secrets: SecretMarks): Generator<string> {
  function jsonOf(data: unknown): string {
    const json = toJson(data as Data);
    return secrets.occurIn(json) ? toJson(secrets.hide(data as Data)) : json;
  }

  let chunk = "{";
  for (const [index, [name, field]] of Object.entries(fields).entries()) {
    chunk += `${index > 0 ? "," : ""}"${name}":`;
    if (!(field instanceof Streamed)) {
      chunk += jsonOf(field);
      continue;
    }
    const { entries, convert, known } = field as Streamed<unknown>;
    const isList = Array.isArray(entries);
    let separator = "";
    chunk += isList ? "[" : "{";
    for (const [key, entry] of Object.entries(entries)) {
      chunk += isList ? separator : `${separator}${JSON.stringify(key)}:`;
      const text = known?.(entry);
      if (text !== undefined && !holdsTags(text) && !secrets.occurIn(text)) chunk += text;
      else chunk += convert ? jsonOf(convert(entry)) : JSON.stringify(entry);
      separator = ",";
      if (chunk.length < CHUNK_LENGTH) continue;
      yield chunk;
      chunk = "";
    }
    chunk += isList ? "]" : "}";
  }
  yield `${chunk}}`;
}
