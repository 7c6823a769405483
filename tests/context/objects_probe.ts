/** For each place in tests/cases/objects, expressions on its object `it`, and what they give. */
export type Table = Record<string, Record<string, string>>;

export const COMMANDS = [
  "build --threads 1 --event-time-start 2026-01-01 --event-time-end 2027-01-01",
  "source freshness",
  "run-operation operation",
];

/** Returns the macro `look`, which prints the expressions of one place. */
export function lookMacro(table: Table): string {
  const places = Object.entries(table).map(([place, cases]) => {
    const lines = Object.keys(cases).map((expression, at) =>
      `{% do print('@${place}|${at}|' ~ ([${expression}] | string)[1:-1]) %}`
    );
    return `{% if place == '${place}' %}${lines.join("\n")}{% endif %}`;
  });
  return `{% macro look(place, it) %}${places.join("\n")}{% endmacro %}`;
}

/** Returns the table with what `output` shows for each expression, the last time it was printed. */
export function shownIn(output: string, table: Table): Table {
  const shown = new Map(
    Array.from(output.matchAll(/^@(.+?\|\d+)\|(.*)$/gm), ([, key, text]) => [key, text]),
  );
  return Object.fromEntries(
    Object.entries(table).map(([place, cases]) => [
      place,
      Object.fromEntries(Object.keys(cases).map((it, at) => [it, shown.get(`${place}|${at}`)!])),
    ]),
  );
}
