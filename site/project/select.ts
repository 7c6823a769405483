import { SluiceError } from "../../lib/errors/mod.ts";
import { ancestors, descendants, selectNodes } from "../../lib/graph/mod.ts";
import {
  emptyManifest,
  type Manifest,
  type RunResult,
  SECTION_OF,
} from "../../lib/manifest/mod.ts";
import type { SiteResource } from "../../lib/site/site_data.ts";
import { columnPath } from "./column_path.ts";
import type { Project } from "./project.ts";
import { TYPE_ORDER } from "./resource_types.ts";

/** What the text of the selector box chose. */
export interface Selection {
  resources: SiteResource[];
  /** Why it chose nothing, or which part of it matches nothing. */
  problem?: string;
}

const OPTIONS: Readonly<Record<string, "select" | "exclude" | "selector">> = {
  "-s": "select",
  "--select": "select",
  "-m": "select",
  "--models": "select",
  "--exclude": "exclude",
  "--selector": "selector",
};

const VALUES_ONLY = 'Here "column:" follows only the column\'s values. ' +
  '"sluice ls" also selects what joins or filters on it.';

/** Evaluates what may follow `--select` on the command line, with the command line's own code. */
export function select(project: Project, text: string): Selection {
  const warnings: string[] = [];
  try {
    const words = wordsOf(text);
    const results = project.visible.flatMap(({ unique_id, result }) =>
      result ? [{ unique_id, status: result.status } as RunResult] : []
    );
    const ids = selectNodes(manifestOf(project), project.graph, {
      flags: {
        // Selecting nothing would mean the project's default selector, where the site means all.
        select: words.select.length > 0 ? words.select : ["package:*"],
        exclude: words.exclude,
        selector: words.selector[0],
      },
      resourceTypes: TYPE_ORDER,
      includeEmpty: true,
      columnReach(name, depths): Set<string> {
        warnings.push(VALUES_ONLY);
        return holdersOf(project, name, depths);
      },
      previousState: { folder: "", run: { results, args: {} } },
      events: { warn: (_, message) => void warnings.push(message), note: () => {} },
    });
    return {
      resources: project.resources(ids),
      problem: text.trim() ? warnings.at(-1) : undefined,
    };
  } catch (thrown) {
    if (!(thrown instanceof SluiceError)) throw thrown;
    return { resources: [], problem: `${thrown.message}. ${thrown.report.hint ?? ""}`.trim() };
  }
}

/** Returns a selector for one resource: its name, or its full name if others share that. */
export function selectorOf(project: Project, resource: SiteResource): string {
  const { resource_type: type, title, package_name, fqn } = resource;
  const byMethod = ["source", "exposure", "metric", "semantic_model", "saved_query", "unit_test"];
  const [short, long] = byMethod.includes(type)
    ? [`${type}:${title}`, `${type}:${package_name}.${title}`]
    : [title, fqn.join(".")];
  // A bare name also selects a package or a top folder of that name.
  const isShared = project.data.resources.some((other) =>
    other !== resource &&
    (other.title === title || other.fqn[0] === title || other.fqn[1] === title)
  );
  // A space would divide the selector in two.
  return (isShared ? long : short).replace(/[\s,]/g, "?");
}

/** Returns the resources, within so many edges, that the path of `orders.amount` runs through. */
function holdersOf(
  project: Project,
  text: string,
  depths: { parents: number; children: number },
): Set<string> {
  const holders = project.visible.flatMap(({ unique_id: node, title }) => {
    const column = text.startsWith(`${title}.`) &&
      project.column({ node, column: text.slice(title.length + 1) });
    if (!column) return [];
    const near = ancestors(project.graph, [node], depths.parents)
      .union(descendants(project.graph, [node], depths.children)).add(node);
    return [...columnPath(project, { node, column: column.name }).columns.keys()].filter((id) =>
      near.has(id)
    );
  });
  return new Set(holders);
}

function wordsOf(text: string): Record<"select" | "exclude" | "selector", string[]> {
  const words = { select: [] as string[], exclude: [] as string[], selector: [] as string[] };
  let list = words.select;
  for (const word of text.replace(/["']/g, "").split(/\s+/).filter(Boolean)) {
    if (Object.hasOwn(OPTIONS, word)) list = words[OPTIONS[word]];
    else if (word.startsWith("--")) {
      throw new SluiceError("Usage", `There is no option ${word} here`, {
        hint: "Use --exclude or --selector.",
      });
    } else if (/(^|[,+@])(state|source_status):/.test(word)) {
      throw new SluiceError("Usage", "The site has no earlier state to compare with", {
        hint: 'Use "sluice ls --state" for that.',
      });
    } else list.push(word);
  }
  return words;
}

/** A site's resources have just the fields of the manifest that selection reads. */
function manifestOf({ data }: Project): Manifest {
  const metadata = { project_name: data.project.name } as Manifest["metadata"];
  const manifest = { ...emptyManifest(metadata), selectors: data.selectors };
  for (const resource of data.resources) {
    const section: Record<string, unknown> = manifest[SECTION_OF[resource.resource_type]];
    section[resource.unique_id] = resource;
  }
  return manifest;
}
