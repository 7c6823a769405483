import { secretPattern } from "./secret_pattern.ts";

const MASK = "*****";

/** Whether a secret found in a key may be there by chance. Masking it would break the data. */
export function mayBeFieldName(found: string): boolean {
  return found.length < 8 || /^[a-z_]+$/.test(found);
}

/** The texts that must not be shown, and the means to hide them. */
export class Secrets {
  readonly #texts = new Set<string>();
  #pattern: RegExp | undefined;

  /** Hides `secret`, however it is escaped. */
  add(secret: string): void {
    const text = secret.trim();
    if (text === "" || this.#texts.has(text)) return;
    // Longest first, so that a secret that begins with another is hidden whole.
    const texts = [...this.#texts.add(text)].sort((a, b) => b.length - a.length);
    this.#pattern = new RegExp(texts.map(secretPattern).join("|"), "g");
  }

  scrub(text: string): string {
    return this.#pattern ? text.replace(this.#pattern, MASK) : text;
  }

  /** Returns JSON-safe data with every string in it scrubbed. */
  scrubData<Data>(data: Data): Data {
    return this.#pattern ? this.#walk(data) as Data : data;
  }

  #walk(data: unknown): unknown {
    if (typeof data === "string") return this.scrub(data);
    if (data === null || typeof data !== "object") return data;
    if (Array.isArray(data)) return data.map((item) => this.#walk(item));
    return Object.fromEntries(
      Object.entries(data).map(([key, item]) => [
        key.replace(this.#pattern!, (found) => mayBeFieldName(found) ? found : MASK),
        this.#walk(item),
      ]),
    );
  }
}
