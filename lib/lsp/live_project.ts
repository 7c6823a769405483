import { projectTree } from "../config/mod.ts";
import { cachedTree, type FileDiff, type FileTree, joinPath, overlayTree } from "../files/mod.ts";
import type { Flags } from "../flags/mod.ts";
import { buildGraph, type Graph } from "../graph/mod.ts";
import type { Manifest } from "../manifest/mod.ts";
import { ProjectParser } from "../parser/mod.ts";
import { type Invocation, openWorkspace, type Workspace } from "../workspace/mod.ts";
import { FindingBus } from "./finding_bus.ts";
import { type Finding, findingsOf } from "./findings.ts";
import { readable, StandIns } from "./stand_ins.ts";

/** The latest parse that succeeded, if need be with stand-ins for broken files. */
export interface Parsed {
  /** Its tree has the files as the parser saw them. */
  workspace: Workspace;
  manifest: Manifest;
  /** Missing if there is a cycle. */
  graph?: Graph;
  standIns: StandIns;
  /** The warnings about dbt_project.yml and its like, which are given only when it is loaded. */
  settingsFindings: Finding[];
}

/** The project as it stands in the editor. */
export interface Snapshot {
  /** The disk, with all that is not saved laid over it. */
  files: FileTree;
  findings: Finding[];
  parsed?: Parsed;
}

/** Gives the flags of the project in a folder, whose files are `tree`. */
export type FlagsFor = (folder: string, tree: FileTree) => Flags;

/** Each round gets past at least one broken file, and usually past all that one stage rejects. */
const MOST_ROUNDS = 12;

/** A project that follows an editor's changes. It parses when it is asked for a snapshot. */
export class LiveProject {
  readonly parser = new ProjectParser();
  /** What is not on disk: a file's text, or `null` if it counts as deleted. */
  readonly #unsaved = new Map<string, string | null>();
  /** Those of them that were closed with the text that the disk has. */
  readonly #saved = new Set<string>();
  /** The paths at which the parser's files may differ from the editor's. */
  readonly #stale = new Set<string>();
  #disk?: FileTree;
  /** The disk that the parser last read in full. */
  #parsedDisk?: FileTree;
  #parsed?: Parsed;
  /** The paths that have changed since the last snapshot. "" stands for the whole disk. */
  readonly #changed = new Set([""]);
  #latest!: Promise<Snapshot>;

  constructor(
    readonly root: string,
    private readonly invocation: Invocation,
    private readonly flagsFor: FlagsFor,
  ) {}

  /** Lays changes over the disk. Throws, and changes nothing, if the diff is not a valid one. */
  apply(diff: FileDiff): void {
    overlayTree(this.#freshDisk(), diff);
    const written = Object.entries({ ...diff.added, ...diff.updated });
    for (
      const [given, text] of [...(diff.deleted ?? []).map((it) => [it, null] as const), ...written]
    ) {
      const path = joinPath(given.replaceAll("\\", "/"));
      this.#unsaved.set(path, text);
      this.#saved.delete(path);
      this.#stale.add(path);
      this.#changed.add(path);
    }
  }

  /** Tells whether the disk now has a file as the project does, so that it need not be read again. */
  isSaved(path: string): boolean {
    const isSame = readable(this.#readDisk(), path) === this.#unsaved.get(path);
    if (isSame) this.#saved.add(path);
    return isSame;
  }

  /** Has the disk read again, and takes from it also the files at `paths`. */
  rescan(paths: readonly string[] = []): void {
    for (const path of [...paths, ...this.#saved]) this.#unsaved.delete(path);
    this.#saved.clear();
    this.#disk = undefined;
    this.#changed.add("");
  }

  /** Returns the project with every change so far. It never throws. */
  snapshot(): Promise<Snapshot> {
    if (this.#changed.size > 0) {
      this.#latest = Promise.resolve(this.#latest).then(() => this.#update());
    }
    this.#changed.clear();
    return this.#latest;
  }

  /** Like {@linkcode snapshot}, but does not parse for the sake of one known file that is being typed. */
  async snapshotWhileTyping(path: string): Promise<Snapshot> {
    const isAlone = this.#changed.size === 1 && this.#changed.has(path);
    if (!isAlone || !this.#parsed?.workspace.tree.exists(path)) return await this.snapshot();
    return { ...await this.#latest, files: overlayTree(this.#freshDisk(), diffOf(this.#unsaved)) };
  }

  /** Returns an invocation with the project's own flags. It works even if nothing parses. */
  invocationFor(tree: FileTree): Invocation & { events: FindingBus } {
    const flags = this.flagsFor(this.root, tree);
    return { ...this.invocation, flags, events: new FindingBus(this.invocation.events, flags) };
  }

  #freshDisk(): FileTree {
    return this.#disk ??= cachedTree(this.#readDisk());
  }

  #readDisk(): FileTree {
    const { flags, events } = this.invocation;
    return projectTree(flags, new FindingBus(events, flags), this.root);
  }

  async #update(): Promise<Snapshot> {
    const disk = this.#freshDisk();
    const files = overlayTree(disk, diffOf(this.#unsaved));
    const stale = new Set(this.#stale);
    this.#stale.clear();
    const last = this.#parsed &&
      { tree: this.#parsed.workspace.tree, blanks: this.#parsed.standIns.blanks };
    const standIns = new StandIns(files, last);
    const findings: Finding[] = [];
    let left: Iterable<string> = stale;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const found = await this.#parse(disk, files, stale, standIns);
      // What is said of a stand-in is not about the user's text.
      const own = found.all.filter(({ place }) => !standIns.texts.has(place?.path ?? ""));
      if (standIns.gaps.size === 0) findings.push(...own);
      if (found.broken === undefined) left = standIns.texts.keys();
      if (!found.broken?.map((path) => standIns.replace(path)).includes(true)) break;
    }
    for (const path of left) this.#stale.add(path);
    return { files, findings: this.invocation.events.scrubData(findings), parsed: this.#parsed };
  }

  /** Parses once. If that fails, `broken` lists the files that are to blame. */
  async #parse(
    disk: FileTree,
    files: FileTree,
    stale: ReadonlySet<string>,
    standIns: StandIns,
  ): Promise<{ all: Finding[]; broken?: string[] }> {
    const tree = overlayTree(files, diffOf(standIns.texts));
    let { workspace, settingsFindings = [] } = this.#parsed ?? {};
    const load = async (): Promise<Workspace> => {
      const invocation = this.invocationFor(tree);
      workspace = await openWorkspace(invocation, tree);
      settingsFindings = invocation.events.take();
      return workspace;
    };
    const warnings = (): Finding[] => [
      ...settingsFindings,
      ...(workspace?.events as FindingBus | undefined)?.take() ?? [],
    ];
    // Ad-hoc SQL may have left warnings of its own.
    warnings();
    let manifest: Manifest;
    try {
      const changes = [...stale, ...standIns.texts.keys()]
        .map((path) => [path, readable(tree, path) ?? null] as const);
      manifest = disk === this.#parsedDisk
        ? await this.parser.applyFileDiff(diffOf(changes), load)
        : await this.parser.parse(await load());
    } catch (thrown) {
      const errors = findingsOf(thrown);
      const broken = new Set(errors.flatMap(({ place }) => place?.path ?? []));
      return { all: [...errors, ...warnings()], broken: [...broken] };
    }
    this.#parsedDisk = disk;
    const { graph, cycle = [] } = graphOf(manifest);
    this.#parsed = {
      workspace: { ...workspace!, tree },
      manifest,
      graph,
      standIns,
      settingsFindings,
    };
    return { all: [...cycle, ...warnings()] };
  }
}

function diffOf(changes: Iterable<readonly [string, string | null]>): FileDiff {
  const all = [...changes];
  return {
    updated: Object.fromEntries(all.flatMap(([path, text]) => text === null ? [] : [[path, text]])),
    deleted: all.flatMap(([path, text]) => text === null ? path : []),
  };
}

function graphOf(manifest: Manifest): { graph?: Graph; cycle?: Finding[] } {
  try {
    return { graph: buildGraph(manifest) };
  } catch (thrown) {
    return { cycle: findingsOf(thrown) };
  }
}
