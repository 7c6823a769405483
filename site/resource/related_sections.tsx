import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { SiteResource } from "../../lib/site/site_data.ts";
import { diagramOf } from "../graph/diagram.ts";
import { Figure } from "../graph/figure.tsx";
import { Icon } from "../parts/icon.tsx";
import { ResourceLink } from "../parts/resource_link.tsx";
import { Section } from "../parts/section.tsx";
import { useCapped } from "../parts/use_capped.tsx";
import { useProject } from "../project/project_context.ts";
import { isTest } from "../project/resource_types.ts";
import { linkTo } from "../project/route.ts";
import { selectorOf } from "../project/select.ts";
import { compareNames, formatCount } from "../text/format.ts";

/** How many parents, and how many children, the figure shows. The lists below it have all. */
const MOST_DRAWN = 6;

/** A resource between its parents and its children. */
export function LineageSection({ resource }: { resource: SiteResource }): JSX.Element | null {
  const project = useProject();
  const { unique_id: id } = resource;
  const lineage = useMemo(() => {
    const parents = sorted(project.resources(project.graph.parents(id)));
    const children = sorted(
      project.resources(project.graph.children(id)).filter((it) => !isTest(it)),
    );
    if (parents.length + children.length === 0) return undefined;
    const drawn = [...parents.slice(0, MOST_DRAWN), resource, ...children.slice(0, MOST_DRAWN)];
    const whole = diagramOf(project, drawn);
    const diagram = {
      ...whole,
      edges: whole.edges.filter(({ from, to }) => from === id || to === id),
    };
    const select = `+${selectorOf(project, resource)}+`;
    const link = linkTo("graph", "", { select, focus: id, tests: isTest(resource) ? "1" : "" });
    return { parents, children, diagram, link };
  }, [resource]);
  if (!lineage) return null;
  const action = (
    <a class="button" href={lineage.link}>
      <Icon name="graph" />Open the graph
    </a>
  );
  return (
    <Section title="Lineage" action={action}>
      <div class="card">
        <Figure diagram={lineage.diagram} label="Parents and children" current={id} />
        <div class="related">
          <Related title="Parents" resources={lineage.parents} />
          <Related title="Children" resources={lineage.children} />
        </div>
      </div>
    </Section>
  );
}

/** The macros that a resource calls, and for a macro what calls it. */
export function MacroSections({ resource }: { resource: SiteResource }): JSX.Element | null {
  const project = useProject();
  const isMacro = resource.resource_type === "macro";
  const called = sorted(project.resources(resource.depends_on.macros));
  if (!isMacro && called.length === 0) return null;
  return (
    <Section title={isMacro ? "Usage" : "Macros"}>
      <div class="card related">
        <Related title="Calls" resources={called} />
        {isMacro && (
          <Related title="Called by" resources={sorted(project.callersOf(resource.unique_id))} />
        )}
      </div>
    </Section>
  );
}

function Related({ title, resources }: { title: string; resources: SiteResource[] }): JSX.Element {
  const [shown, more] = useCapped(resources, 12);
  return (
    <div>
      <h3>
        {title}
        <span class="count">{formatCount(resources.length)}</span>
      </h3>
      {resources.length === 0 && <p class="muted">None</p>}
      <ul aria-label={title}>
        {shown.map((it) => (
          <li key={it.unique_id}>
            <ResourceLink resource={it} />
          </li>
        ))}
      </ul>
      {more}
    </div>
  );
}

function sorted(resources: SiteResource[]): SiteResource[] {
  return resources.sort((a, b) => compareNames(a.title, b.title));
}
