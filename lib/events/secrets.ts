const MASK = "*****";

/** The texts that must not be shown, and the means to hide them. */
export class Secrets {
  readonly #texts = new Set<string>();
  #pattern: RegExp | undefined;

  /** Hides `secret` as it is, and as it looks inside JSON, a URL or an SQL string. */
  add(secret: string): void {
    const text = secret.trim();
    if (text === "" || this.#texts.has(text)) return;
    this.#texts.add(text)
      .add(JSON.stringify(text).slice(1, -1))
      .add(encodeURIComponent(text.toWellFormed()))
      .add(text.replaceAll("'", "''"));
    // Longest first, so that a secret that begins with another is hidden whole.
    const texts = [...this.#texts].sort((a, b) => b.length - a.length);
    this.#pattern = new RegExp(texts.map((each) => RegExp.escape(each)).join("|"), "g");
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
    return Object.fromEntries(Object.entries(data).map(([key, item]) => [key, this.#walk(item)]));
  }
}
