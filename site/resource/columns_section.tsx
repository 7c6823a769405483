import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { SiteColumn, SiteResource } from "../../lib/site/site_data.ts";
import { Icon } from "../parts/icon.tsx";
import { Section } from "../parts/section.tsx";
import { Status } from "../parts/status.tsx";
import { useCapped } from "../parts/use_capped.tsx";
import { useProject } from "../project/project_context.ts";
import { linkToResource } from "../project/route.ts";
import { summaryOf } from "../text/format.ts";
import { ColumnDetail } from "./column_detail.tsx";

/** A table with more columns than this gets a filter. */
const MANY = 15;

/** A resource's columns. The chosen one is open, and shows its path. */
export function ColumnsSection(
  { resource, chosen }: { resource: SiteResource; chosen?: string },
): JSX.Element | null {
  const project = useProject();
  const [filter, setFilter] = useState("");
  const { unique_id: node, columns } = resource;
  const find = (column?: string) =>
    column === undefined ? undefined : project.column({ node, column });
  const open = find(chosen);
  const matching = (columns ?? []).filter(({ name }) =>
    name.toLowerCase().includes(filter.toLowerCase())
  );
  const [shown, more] = useCapped(matching, 150, matching.indexOf(open!));
  if (!columns) return null;

  const tests = Map.groupBy(project.testsOf(node), ({ tested }) => find(tested?.column));
  const action = columns.length > MANY && (
    <input
      type="text"
      class="filter"
      placeholder="Filter columns"
      aria-label="Filter columns"
      value={filter}
      onInput={(event) => setFilter(event.currentTarget.value)}
    />
  );
  return (
    <Section title="Columns" count={columns.length} action={action}>
      <div class="card columns">
        {shown.length === 0
          ? (
            <p class="nothing">
              {filter
                ? "No column has that in its name."
                : "The catalog and the documentation name no columns."}
            </p>
          )
          : (
            <div class="column-row heads" aria-hidden="true">
              <span>Name</span>
              <span>Type</span>
              <span>Description</span>
              <span>Tests</span>
            </div>
          )}
        {shown.map((column) => (
          <ColumnRow
            key={column.name}
            {...{ resource, column }}
            tests={tests.get(column) ?? []}
            isOpen={column === open}
          />
        ))}
        {more}
      </div>
    </Section>
  );
}

interface RowProps {
  resource: SiteResource;
  column: SiteColumn;
  tests: readonly SiteResource[];
  isOpen: boolean;
}

function ColumnRow({ resource, column, tests, isOpen }: RowProps): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (isOpen) element.current!.scrollIntoView({ block: "nearest" });
  }, [isOpen]);
  return (
    <div ref={element} class={isOpen ? "column open" : "column"}>
      <div class="column-row">
        <a
          class="column-name"
          href={linkToResource(resource, isOpen ? undefined : column.name)}
          aria-expanded={isOpen}
        >
          <Icon name="chevron" />
          <code>{column.name}</code>
        </a>
        <span class="type">{column.type?.replace(/^[\w ]+/, (name) => name.toLowerCase())}</span>
        <span class="summary">{summaryOf(column.description)}</span>
        <span class="badges">
          {column.missing && (
            <span class="badge warn">
              <Icon name="alert" />not in the database
            </span>
          )}
          {tests.map((test) => (
            <Status
              key={test.unique_id}
              status={test.result?.status}
              label={test.test_metadata?.name ?? test.name}
              href={linkToResource(test)}
            />
          ))}
        </span>
      </div>
      {isOpen && <ColumnDetail resource={resource} column={column} />}
    </div>
  );
}
