import type { TimeForm } from "./item.ts";
import type { Steps } from "./steps.ts";

/** Writes times in their forms for one `select`, and keeps the joins that custom grains need. */
export class TimeColumns {
  readonly joins: string[] = [];
  readonly #aliases = new Map<string, string>();

  constructor(private readonly steps: Steps) {}

  /** Returns the SQL for `time` in one form. */
  sql(time: string, { grain, custom, part }: TimeForm): string {
    const { truncate, extract } = this.steps.dialect;
    if (part) return extract(part, time);
    if (!custom) return truncate(grain, time);
    const { relation, column, id } = custom.spine;
    const key = `${id} ${time}`;
    if (!this.#aliases.has(key)) {
      const alias = `calendar_${this.#aliases.size + 1}`;
      this.#aliases.set(key, alias);
      const on = `${truncate(grain, time)} = ${alias}.${column}`;
      this.joins.push(`left join ${relation.relation_name} ${alias} on ${on}`);
    }
    return `${this.#aliases.get(key)}.${custom.column}`;
  }
}
