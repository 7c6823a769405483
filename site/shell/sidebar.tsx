import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Icon } from "../parts/icon.tsx";
import { ResourceIcon } from "../parts/resource_link.tsx";
import { Segments } from "../parts/segments.tsx";
import { useCapped } from "../parts/use_capped.tsx";
import { useProject } from "../project/project_context.ts";
import { linkToResource } from "../project/route.ts";
import { abbreviator } from "../text/abbreviate.ts";
import { formatCount } from "../text/format.ts";
import { measurer } from "../text/measure.ts";
import {
  arrange,
  type Arrangement,
  ARRANGEMENTS,
  contentOf,
  type Folder,
  type Leaf,
} from "./folders.ts";
import { SidebarEdge } from "./sidebar_edge.tsx";

/** A folder with no more resources than this starts open. */
const FEW = 12;
/** The pixels of the tree's width that a name cannot use, as shell.css has them. */
const TAKEN = { always: 56, byLevel: 15, byCount: 36 };

const nameWidth = measurer(13.5, 500);

interface BranchProps {
  folder: Folder;
  /** The id of the resource whose page is open. */
  current: string;
  depth: number;
  /** The width of the whole tree, in pixels. */
  width: number;
}

/** The tree of all resources, by folder or by schema. */
export function Sidebar({ current }: { current: string }): JSX.Element {
  const project = useProject();
  const [arrangement, setArrangement] = useState<Arrangement>("Project");
  const root = useMemo(() => arrange(project, arrangement), [arrangement]);
  const tree = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(Infinity);
  useLayoutEffect(() => {
    // A sidebar that is hidden has no width.
    const observer = new ResizeObserver(() => setWidth(tree.current!.clientWidth || Infinity));
    observer.observe(tree.current!);
    return () => observer.disconnect();
  }, []);
  return (
    <nav class="sidebar" aria-label="Resources">
      <Segments
        label="Arrange by"
        options={ARRANGEMENTS}
        chosen={arrangement}
        onChoose={setArrangement}
      />
      <div class="tree" ref={tree} onKeyDown={moveFocus}>
        <Content key={arrangement} folder={root} current={current} depth={0} width={width} />
      </div>
      <SidebarEdge />
    </nav>
  );
}

function Content({ folder, current, depth, width }: BranchProps): JSX.Element {
  const content = useMemo(() => contentOf(folder), [folder]);
  const shorten = useMemo(() => abbreviator(content.map(({ name }) => name)), [content]);
  function labelOf(item: Folder | Leaf): string {
    const taken = TAKEN.always + depth * TAKEN.byLevel + ("ids" in item ? TAKEN.byCount : 0);
    return shorten(item.name, (label) => nameWidth(label) <= width - taken);
  }
  const needed = content.findIndex((item) =>
    "ids" in item ? item.ids.has(current) : item.resource.unique_id === current
  );
  const [shown, more] = useCapped(content, 100, needed);
  return (
    <ul>
      {shown.map((item) =>
        "ids" in item
          ? (
            <Branch
              key={item.name}
              folder={item}
              label={labelOf(item)}
              {...{ current, depth, width }}
            />
          )
          : (
            <LeafLink
              key={item.resource.unique_id}
              leaf={item}
              label={labelOf(item)}
              isCurrent={item.resource.unique_id === current}
            />
          )
      )}
      {more && <li>{more}</li>}
    </ul>
  );
}

function Branch(
  { folder, label, current, depth, width }: BranchProps & { label: string },
): JSX.Element {
  const holdsCurrent = folder.ids.has(current);
  const startsOpen = folder.name !== "Packages" &&
    (folder.ids.size <= FEW || depth === 0 && folder.folders.size > 0);
  const [open, setOpen] = useState(holdsCurrent || startsOpen);
  useEffect(() => {
    if (holdsCurrent) setOpen(true);
  }, [current]);
  return (
    <li>
      <button
        type="button"
        class={depth === 0 ? "top" : undefined}
        title={folder.name}
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        <Icon name="chevron" />
        <span>{label}</span>
        <small>{formatCount(folder.ids.size)}</small>
      </button>
      {open && <Content folder={folder} current={current} depth={depth + 1} width={width} />}
    </li>
  );
}

function LeafLink(
  { leaf, label, isCurrent }: { leaf: Leaf; label: string; isCurrent: boolean },
): JSX.Element {
  const link = useRef<HTMLAnchorElement>(null);
  useEffect(() => {
    if (isCurrent) link.current?.scrollIntoView({ block: "nearest" });
  }, [isCurrent]);
  return (
    <li>
      <a
        ref={link}
        href={linkToResource(leaf.resource)}
        title={leaf.name}
        aria-label={leaf.name}
        aria-current={isCurrent ? "page" : undefined}
      >
        <ResourceIcon resource={leaf.resource} />
        <span>{label}</span>
      </a>
    </li>
  );
}

/** Up and down move through the tree. Right and left open and close a folder. */
function moveFocus(event: KeyboardEvent): void {
  if (!event.key.startsWith("Arrow") || event.altKey || event.metaKey) return;
  event.preventDefault();
  const item = event.target as HTMLElement;
  const items = [...(event.currentTarget as Element).querySelectorAll<HTMLElement>("a, button")];
  const toggles = item.ariaExpanded === { ArrowRight: "false", ArrowLeft: "true" }[event.key];
  if (toggles) item.click();
  else if (event.key === "ArrowLeft") {
    (item.closest("ul")!.previousElementSibling as HTMLElement | null)?.focus();
  } else items[items.indexOf(item) + (event.key === "ArrowUp" ? -1 : 1)]?.focus();
}
