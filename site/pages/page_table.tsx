import type { JSX } from "preact";
import { EmptyState } from "../parts/empty_state.tsx";
import type { Project } from "../project/project.ts";
import { type ResourceType, TYPES } from "../project/resource_types.ts";
import type { Route } from "../project/route.ts";
import { GraphPage } from "./graph_page.tsx";
import { ListPage } from "./list_page.tsx";
import { OverviewPage } from "./overview_page.tsx";
import { ResourcePage } from "./resource_page.tsx";
import { RunPage } from "./run_page.tsx";

/** What an address shows. */
export interface Page {
  title: string;
  content: JSX.Element;
  /** It takes the sidebar's room. */
  wide?: boolean;
}

type Opener = (route: Route, project: Project) => Page | undefined;

const PAGES: Readonly<Record<string, Opener>> = {
  overview({ subject }, { data }): Page | undefined {
    if (subject && !Object.hasOwn(data.packageOverviews, subject)) return undefined;
    return { title: subject, content: <OverviewPage packageName={subject} /> };
  },
  graph: ({ query }) => ({ title: "Lineage", content: <GraphPage query={query} />, wide: true }),
  run: () => ({ title: "Last run", content: <RunPage /> }),
  list({ subject, query }, { visible }): Page | undefined {
    if (!Object.hasOwn(TYPES, subject)) return undefined;
    const title = TYPES[subject as ResourceType].plural;
    const resources = visible.filter(({ resource_type, package_name }) =>
      resource_type === subject && (!query.package || package_name === query.package)
    );
    return { title, content: <ListPage title={title} resources={resources} /> };
  },
  source_list({ subject }, { visible, data }): Page | undefined {
    const resources = visible.filter(({ source_name }) => source_name === subject);
    if (resources.length === 0) return undefined;
    const description = data.sourceDescriptions[subject];
    return {
      title: subject,
      content: <ListPage title={subject} {...{ resources, description }} />,
    };
  },
};

const resourcePage: Opener = ({ subject, query }, project) => {
  const resource = project.resource(subject);
  if (!resource || resource.hidden) return undefined;
  return { title: resource.title, content: <ResourcePage resource={resource} query={query} /> };
};

/** Returns the page that a route names. */
export function pageOf(route: Route, project: Project): Page {
  const open = Object.hasOwn(PAGES, route.page) ? PAGES[route.page] : resourcePage;
  return open(route, project) ?? {
    title: "Not found",
    content: (
      <EmptyState icon="search" title="There is no such page">
        <code>{route.subject || route.page}</code> may have been renamed, removed or hidden. Press
        {" "}
        <kbd>/</kbd> to search.
      </EmptyState>
    ),
  };
}
