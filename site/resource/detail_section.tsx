import type { JSX } from "preact";
import type { DetailTable } from "../../lib/site/site_data.ts";
import { Section } from "../parts/section.tsx";
import { useCapped } from "../parts/use_capped.tsx";
import { Markdown } from "../text/markdown.tsx";

/** A list of a resource's parts, such as a macro's arguments or a unit test's rows. */
export function DetailSection(
  { table: { title, headings, rows } }: { table: DetailTable },
): JSX.Element {
  const [shown, more] = useCapped(rows, 100);
  const isNamed = rows.some(({ name }) => name);
  const isDescribed = rows.some(({ description }) => description);
  const used = [...headings.keys()].filter((at) => rows.some(({ cells }) => cells[at]));
  return (
    <Section title={title} count={rows.length}>
      <div class="card scrolls">
        <table class="table">
          <thead>
            <tr>
              {isNamed && <th>Name</th>}
              {used.map((at) => <th key={at}>{headings[at]}</th>)}
              {isDescribed && <th>Description</th>}
            </tr>
          </thead>
          <tbody>
            {shown.map(({ name, cells, description }, row) => (
              <tr key={row}>
                {isNamed && (
                  <th scope="row">
                    <code>{name}</code>
                  </th>
                )}
                {used.map((at) => <td key={at} class="type">{cells[at]}</td>)}
                {isDescribed && (
                  <td>
                    <Markdown text={description} />
                  </td>
                )}
              </tr>
            ))}
          </tbody>
        </table>
        {more}
      </div>
    </Section>
  );
}
