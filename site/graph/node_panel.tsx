import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { SiteResource } from "../../lib/site/site_data.ts";
import { Icon } from "../parts/icon.tsx";
import { ResourceIcon } from "../parts/resource_link.tsx";
import { Status } from "../parts/status.tsx";
import { useCapped } from "../parts/use_capped.tsx";
import { kindOf } from "../project/resource_types.ts";
import { linkToResource } from "../project/route.ts";
import { summaryOf } from "../text/format.ts";
import { originKind } from "../project/column_path.ts";

interface Props {
  resource: SiteResource;
  column?: string;
  /** Gives the address of this graph with a column's path lit, or with none. */
  linkOf(column?: string): string;
  onFocus(): void;
  onClose(): void;
}

/** What the graph page tells of the chosen node. Choosing a column here lights its path. */
export function NodePanel({ resource, column, linkOf, onFocus, onClose }: Props): JSX.Element {
  const { columns = [], description, hidden } = resource;
  const [shown, more] = useCapped(columns, 200, columns.findIndex(({ name }) => name === column));
  const status = (resource.freshness ?? resource.result)?.status;
  const panel = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    panel.current!.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
  }, [column]);
  return (
    <aside class="panel" ref={panel} aria-label={resource.title}>
      <div class="panel-head">
        <div>
          <p class="eyebrow">
            <ResourceIcon resource={resource} />
            {kindOf(resource)}
            {status && <Status status={status} />}
          </p>
          <h2>{resource.title}</h2>
        </div>
        <button type="button" class="icon-button" aria-label="Close" onClick={onClose}>
          <Icon name="close" />
        </button>
      </div>
      {description && <p class="panel-summary">{summaryOf(description)}</p>}
      <div class="actions">
        {!hidden && <a class="button primary" href={linkToResource(resource, column)}>Open page</a>}
        <button type="button" class="button" onClick={onFocus}>Focus</button>
      </div>
      {columns.length > 0 && !hidden && (
        <>
          <h3>Choose a column to see its path</h3>
          <ul class="panel-columns">
            {shown.map((each) => (
              <li key={each.name}>
                <a
                  href={linkOf(each.name === column ? undefined : each.name)}
                  aria-current={each.name === column}
                >
                  <code>{each.name}</code>
                  {each.missing
                    ? <small>not built</small>
                    : originKind(resource, each) === "unknown"
                    ? <small class="unknown">unknown origin</small>
                    : <small>{each.type?.toLowerCase()}</small>}
                </a>
              </li>
            ))}
          </ul>
          {more}
        </>
      )}
    </aside>
  );
}
