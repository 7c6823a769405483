import type { Location, Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Place } from "../errors/mod.ts";
import { type FileTree, joinPath } from "../files/mod.ts";
import { isRefable, type Resource } from "../manifest/mod.ts";
import { rangeOf } from "./findings.ts";
import { type Mention, templateMentions } from "./mentions.ts";
import type { ProjectNames } from "./project_names.ts";
import { propertyMentions } from "./property_mentions.ts";
import { readable } from "./stand_ins.ts";

const TEXT_FILE = /\.(sql|py|md|ya?ml)$/i;
const FILE_START = { line: 0, character: 0 };

/** A resource where a file names it. */
export interface Use {
  resource: Resource;
  range: Range;
  defines: boolean;
}

/** Finds where resources are defined and used, in the files as the editor has them. */
export class Navigation {
  constructor(
    readonly names: ProjectNames,
    readonly files: FileTree,
    readonly uriOf: (path: string) => string,
  ) {}

  textOf(path: string): string {
    return TEXT_FILE.test(path) && readable(this.files, path) || "";
  }

  /** Returns what is named under the cursor. */
  useAt(path: string, { line, character }: Position): Use | undefined {
    const order = (at: Position): number => at.line - line || at.character - character;
    return this.#usesIn(path).findLast(({ range }) =>
      order(range.start) <= 0 && order(range.end) >= 0
    );
  }

  definitionOf(resource: Resource): Location | undefined {
    const path = this.names.fileOf(resource);
    if (path === undefined) return undefined;
    const use = this.#usesIn(path).find((it) => it.defines && it.resource === resource);
    return { uri: this.uriOf(path), range: use?.range ?? { start: FILE_START, end: FILE_START } };
  }

  locationOf(place: Place): Location {
    return { uri: this.uriOf(place.path), range: rangeOf(place) };
  }

  /** Returns the model or seed that a whole file is. */
  resourceOf(path: string): Resource | undefined {
    return this.names.nodesIn(path).find(isRefable);
  }

  referencesTo(resource: Resource): Location[] {
    const word = resource.name.replace(/^test_|^\w+?__/, "");
    return this.projectFiles().flatMap((path) => {
      if (!this.textOf(path).includes(word)) return [];
      const uses = this.#usesIn(path).filter((use) => use.resource === resource && !use.defines);
      return uses.map(({ range }) => ({ uri: this.uriOf(path), range }));
    });
  }

  mentionsIn(path: string): Mention[] {
    const text = this.textOf(path);
    return [
      ...templateMentions(path, text),
      .../\.ya?ml$/i.test(path) ? propertyMentions(path, text) : [],
    ].sort((a, b) => a.start - b.start);
  }

  #usesIn(path: string): Use[] {
    const text = this.textOf(path);
    const document = TextDocument.create(path, "", 0, text);
    return this.mentionsIn(path).flatMap((mention) => {
      const resource = this.names.resolve(path, mention);
      const range = {
        start: document.positionAt(mention.start),
        end: document.positionAt(mention.end),
      };
      return resource ? [{ resource, range, defines: mention.defines ?? false }] : [];
    });
  }

  /** Lists the files that can name a resource. */
  projectFiles(): string[] {
    const { root, packages } = this.names.parsed.workspace.projects;
    const paths = [root, ...packages].flatMap((project) => [
      joinPath(project.root, "dbt_project.yml"),
      ...[
        ...project.source_paths,
        ...project.test_paths,
        ...project.docs_paths,
      ]
        .flatMap((folder) => this.files.list(joinPath(project.root, folder))),
    ]);
    return [...new Set(paths)].filter((path) => TEXT_FILE.test(path));
  }
}
