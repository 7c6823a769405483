import type { Location, Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { ProjectColumns } from "../check/mod.ts";
import { type Place, placeAt } from "../errors/mod.ts";
import { type ManifestNode, parentIds } from "../manifest/mod.ts";
import type { LiveCheck } from "./live_check.ts";
import type { Navigation } from "./navigation.ts";
import type { ProjectNames } from "./project_names.ts";
import { Outline } from "./sql/outline.ts";
import { holds, type Span, templateSpans, withTagsMasked } from "./template_spans.ts";

const SNAPSHOT = /(\{%[-+]?\s*snapshot\s+(\w+)[^]*?%\})([^]*?)(?=\{%[-+]?\s*endsnapshot|$)/g;

/** One file of the project as the editor has it, which may be newer than the last parse. */
export class EditedFile {
  readonly text: string;
  readonly names: ProjectNames;
  readonly #document: TextDocument;
  #outline?: Outline;

  constructor(
    readonly navigation: Navigation,
    readonly path: string,
    private readonly check: LiveCheck,
  ) {
    this.text = navigation.textOf(path);
    this.names = navigation.names;
    this.#document = TextDocument.create(path, "", 0, this.text);
  }

  /** Its SQL, with each `{{ }}` as one word. */
  get outline(): Outline {
    return this.#outline ??= new Outline(withTagsMasked(this.text));
  }

  /** Returns another file of the same project. */
  other(path: string): EditedFile {
    return new EditedFile(this.navigation, path, this.check);
  }

  offsetAt(position: Position): number {
    return this.#document.offsetAt(position);
  }

  textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.#document.positionAt(start), end: this.#document.positionAt(end) };
  }

  locationOf(span: Span): Location {
    return { uri: this.navigation.uriOf(this.path), range: this.rangeOf(span) };
  }

  placeOf(span: Span | undefined): Place | undefined {
    return span && placeAt(this.path, this.text, span.start, span.end - span.start);
  }

  /** Returns the inside of the tag that holds a position, up to there. */
  tagAt(offset: number): Span | undefined {
    return templateSpans(this.text.slice(0, offset)).find(({ end }) => end === offset);
  }

  /** Returns the SQL node at a position, with the present text as its code, at the file's own offsets. */
  nodeAt(offset: number): ManifestNode | undefined {
    const nodes = /\.sql$/i.test(this.path) ? this.names.nodesIn(this.path) : [];
    const blocks = Array.from(
      this.text.matchAll(SNAPSHOT),
      ({ index, 1: tag, 2: name, 3: body }) => (
        { name, start: index + tag.length, end: index + tag.length + body.length }
      ),
    );
    const block = blocks.find((it) => holds(it, offset)) ?? blocks[0];
    const node = nodes.find((it) => block ? it.name === block.name : !("test_metadata" in it));
    if (!node || node.resource_type === "seed") return undefined;
    const raw_code = block
      ? this.text.slice(0, block.start).replace(/./g, " ") + this.textOf(block)
      : this.text;
    const named = this.navigation.mentionsIn(this.path)
      .filter(({ kind }) => kind === "ref" || kind === "source")
      .flatMap((mention) => this.names.resolve(this.path, mention)?.unique_id ?? []);
    const parents = new Set([...node.depends_on.nodes, ...named]);
    parents.delete(node.unique_id);
    const depends_on = { ...node.depends_on, nodes: [...parents] };
    return { ...node, raw_code, depends_on, _start: { line: 1, column: 1 } };
  }

  /** Returns the columns of a node and of all that it reads. */
  columnsFor(node: ManifestNode): Promise<ProjectColumns | undefined> {
    return this.check.columns(this.names.parsed, [node.unique_id, ...parentIds(node)]);
  }
}
