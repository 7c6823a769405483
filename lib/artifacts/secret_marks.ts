import type { Env } from "../files/mod.ts";
import { type Data, type DataRecord, untag } from "../python/mod.ts";

const PREFIX = "DBT_ENV_SECRET_";
const MASK = "*****";
const MARK = /\*{5}\((DBT_ENV_SECRET_\w+)\)/g;

/** Fields that come from the project's own files. A secret can match them only by chance. */
const WRITTEN_FIELDS = new Set([
  "unique_id",
  "name",
  "resource_type",
  "package_name",
  "project_name",
  "adapter_type",
  "path",
  "original_file_path",
  "patch_path",
  "fqn",
  "checksum",
  "depends_on",
  "attached_node",
  "refs",
  "raw_code",
  "macro_sql",
  "status",
  "dbt_schema_version",
]);

/**
 * Replaces each secret in an artifact by a mark that names its variable, as in
 * `*****(DBT_ENV_SECRET_SCHEMA)`. A reader that has the variable can put it back, so `--defer`
 * works even where a schema's name is a secret.
 */
export class SecretMarks {
  readonly #marks = new Map<string, string>();
  readonly #asJson: string[];
  readonly #pattern: RegExp;

  constructor(env: Env, vars: DataRecord = {}) {
    for (const [name, value] of Object.entries({ ...vars, ...env.withPrefix(PREFIX) })) {
      const text = String(untag(value) ?? "").trim();
      if (!name.startsWith(PREFIX) || text === "") continue;
      for (const form of escapedForms(text)) this.#marks.set(form, MASK);
      this.#marks.set(text, `${MASK}(${name})`);
    }
    // Longest first, so that a secret that begins with another is hidden whole.
    const texts = [...this.#marks.keys()].sort((a, b) => b.length - a.length);
    this.#asJson = texts.map((text) => JSON.stringify(text).slice(1, -1));
    this.#pattern = new RegExp(texts.map((text) => RegExp.escape(text)).join("|"), "g");
  }

  /** Tells whether JSON text may hold a secret. */
  occurIn(json: string): boolean {
    return this.#asJson.some((text) => json.includes(text));
  }

  /** Returns an entry of an artifact with marks in place of secrets. */
  hide(entry: Data): Data {
    return this.#walk(untag(entry), WRITTEN_FIELDS);
  }

  #walk(data: Data, kept?: ReadonlySet<string>): Data {
    if (typeof data === "string") {
      return data.replace(this.#pattern, (text) => this.#marks.get(text)!);
    }
    if (typeof data !== "object" || data === null) return data;
    if (Array.isArray(data)) return data.map((item) => this.#walk(item, kept));
    const fields = Object.entries(data);
    return Object.fromEntries(fields.map(([key, v]) => [key, kept?.has(key) ? v : this.#walk(v)]));
  }
}

/** Returns how a secret looks inside JSON, a URL, an SQL string and a shell's quotes. */
function escapedForms(text: string): string[] {
  const inJson = JSON.stringify(text).slice(1, -1);
  const quoted = [text, inJson].flatMap((it) => ["''", "'\\''"].map((q) => it.replaceAll("'", q)));
  return [inJson, encodeURIComponent(text.toWellFormed()), ...quoted];
}

/** Puts back the secrets that `env` has into the JSON text of an artifact. */
export function revealSecrets(json: string, env: Env): string {
  return json.replace(MARK, (mark, name: string) => {
    const secret = env.get(name);
    return secret === undefined ? mark : JSON.stringify(secret.trim()).slice(1, -1);
  });
}
