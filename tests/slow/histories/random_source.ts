import type { TestProject } from "../../support/mod.ts";

/** How many projects a property test takes through a history. Each has many keys. */
export const HISTORIES = Math.ceil(Number(Deno.env.get("SLUICE_FUZZ_RUNS") ?? 200) / 250);
export const FIRST_SEED = Number(Deno.env.get("SLUICE_FUZZ_SEED") ?? 11);
export const STEPS = 6;
const KEYS = 60;

/** A row of the source. Times are hours since 2024 began, and ten pass in each step. */
export interface Item {
  id: number;
  label: string | null;
  /** Null until the column exists. */
  extra: number | null;
  changed: number;
  /** The step that last wrote it. */
  step: number;
}

/** Returns the SQL for a time. */
export const timeSql = (hours: string | number): string =>
  `(timestamp '2024-01-01' + ${hours} * interval '1 hour')`;

/** Returns the SQL that reads a time back. */
export const hoursSql = (time: string): string =>
  `(extract(epoch from ${time} - timestamp '2024-01-01') / 3600)::int`;

/** The table `raw.items`, whose rows are inserted, updated, deleted and brought back at random. */
export class RandomSource {
  readonly items = new Map<number, Item>();
  step = 0;
  readonly #gone = new Map<number, Item>();
  readonly #widensAt: number;
  #state: number;

  constructor(seed: number) {
    this.#state = seed % 2147483646 + 1;
    this.random(2);
    this.#widensAt = 2 + this.random(STEPS - 2);
  }

  get clock(): number {
    return this.step * 10;
  }

  get isWide(): boolean {
    return this.step >= this.#widensAt;
  }

  random(below: number): number {
    return (this.#state = this.#state * 48271 % 2147483647) % below;
  }

  async advance(project: TestProject): Promise<void> {
    this.step++;
    for (let id = 1; id <= KEYS; id++) this.#change(id);
    const rows = [...this.items.values()].map(({ id, label, extra, changed, step }) =>
      `(${id}, ${id % 3}, ${id % 7 * 1000 + Math.floor(id / 3)}, ${label && `'${label}'`},
        ${timeSql(changed)}, ${step}${this.isWide ? `, ${extra}` : ""})`
    );
    await project.query(`create schema if not exists raw; drop table if exists raw.items;
      create table raw.items (id int, part int, rest int, label text, changed timestamp, step int
        ${this.isWide ? ", extra int" : ""});
      insert into raw.items values ${rows}`);
  }

  #change(id: number): void {
    const [item, old] = [this.items.get(id), this.#gone.get(id)];
    const fate = this.random(10);
    if (item && fate < 3) {
      this.items.delete(id);
      this.#gone.set(id, item);
    } else if (!item && old && fate < 4) this.items.set(id, { ...old, step: this.step });
    else if (fate < 7) this.items.set(id, this.#rewritten(id, item ?? old));
  }

  /** Its time may stand still, go back, lag behind the clock or run ahead of it. */
  #rewritten(id: number, old?: Item): Item {
    const last = old?.changed ?? 0;
    const times = [last, last - 1, last + 1, this.clock - 3, this.clock - 3, this.clock + 14];
    return {
      id,
      label: [null, "a", "b"][this.random(3)],
      extra: this.isWide ? [null, 1, 2][this.random(3)] : null,
      changed: times[this.random(times.length)],
      step: this.step,
    };
  }
}
