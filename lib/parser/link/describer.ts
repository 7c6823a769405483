import { formatPlace, SluiceError } from "../../errors/mod.ts";
import { compileTemplate, hasJinja, literalValue, parseTemplate } from "../../jinja/mod.ts";
import {
  type Documentation,
  emptyManifest,
  ManifestIndex,
  type ManifestMetadata,
  type Wanted,
} from "../../manifest/mod.ts";
import { defineFunction, toStr, type Value } from "../../python/mod.ts";
import type { Origin } from "../origin.ts";
import type { ParsedFile } from "../parse_file.ts";
import type { Description } from "../properties/columns.ts";
import type { ParseSession } from "../session.ts";

export interface Described {
  description: string;
  /** The ids of the docs blocks that the description uses. */
  doc_blocks: string[];
}

const PLAIN_DOC_CALL = /^\{\{\s*doc\(\s*(['"])([\w.]+)\1\s*\)\s*\}\}\n?$/;

/** Holds the docs blocks, and renders descriptions with them. */
export class Describer {
  readonly docs: Record<string, Documentation>;
  readonly #index: ManifestIndex;

  private constructor(
    private readonly session: ParseSession,
    docs: Documentation[],
    metadata: ManifestMetadata,
  ) {
    this.docs = Object.fromEntries(docs.map((doc) => [doc.unique_id, doc]));
    this.#index = new ManifestIndex({ ...emptyManifest(metadata), docs: this.docs });
  }

  /** Returns the same describer for as long as the blocks say the same. */
  static of(session: ParseSession, files: ParsedFile[], metadata: ManifestMetadata): Describer {
    const blocks = files.flatMap(({ file, docs }) => docs.map((block) => ({ file, block })));
    const inputs = blocks.flatMap(({ file, block }) => [file.location, block.name, block.text]);
    return session.tasks.memo("docs", session, inputs, () => {
      const places = new Map<string, string>();
      const docs = blocks.map(({ file, block: { name, text, place } }): Documentation => {
        const { package_name, path, original_file_path } = file;
        const unique_id = `doc.${package_name}.${name}`;
        if (places.has(unique_id)) {
          const hint = `The other is at ${places.get(unique_id)}. Rename or remove one.`;
          const message = `Package "${package_name}" has two docs blocks called "${name}"`;
          throw new SluiceError("Compilation", message, { place, hint });
        }
        places.set(unique_id, formatPlace(place));
        const resource = { name, package_name, path, original_file_path, unique_id };
        return { ...resource, resource_type: "doc", block_contents: text };
      });
      return new Describer(session, docs, metadata);
    });
  }

  /** Renders the `description` of the entry at `origin`. */
  describe(packageName: string, given: Description | undefined, origin: Origin): Described {
    if (typeof given !== "string" || !hasJinja(given)) return asWritten(given);
    try {
      return this.#render(packageName, given);
    } catch (thrown) {
      if (!(thrown instanceof SluiceError)) throw thrown;
      const keyPath = origin.keyPath && [...origin.keyPath, "description"];
      thrown.report.place = this.session.locate({ ...origin, keyPath });
      throw thrown;
    }
  }

  #render(package_name: string, text: string): Described {
    const find = (wanted: Wanted): Documentation => {
      const doc = this.#index.doc({ package_name }, wanted);
      if (doc) return doc;
      throw this.#index.notFound("doc", wanted);
    };
    const name = PLAIN_DOC_CALL.exec(text)?.[2];
    if (name) {
      const { block_contents, unique_id } = find({ name });
      return { description: block_contents, doc_blocks: [unique_id] };
    }
    const doc = defineFunction(
      "doc",
      ["package_or_name", "name?"],
      (first: Value, second: Value | undefined) => find(wantedBy([first, second])).block_contents,
    );
    const ast = parseTemplate({ path: "", text });
    const description = compileTemplate(ast).render(
      this.session.renderer.scope(package_name, { doc }),
    );
    // Like dbt, list only the calls that stand alone between braces.
    const doc_blocks = ast.body.flatMap((node) => {
      const call = node.kind === "output" && node.value.kind === "call" ? node.value : undefined;
      if (call?.callee.kind !== "name" || call.callee.name !== "doc") return [];
      const args = call.args.map(literalValue);
      return args.length === 0 || args.includes(undefined) ? [] : [find(wantedBy(args)).unique_id];
    });
    return { description, doc_blocks };
  }
}

/** Returns a description unrendered, as a disabled resource keeps it. */
export function asWritten(given: Description | undefined): Described {
  return { description: typeof given === "object" ? given.markdown : given ?? "", doc_blocks: [] };
}

function wantedBy([first = null, second]: (Value | undefined)[]): Wanted {
  return second === undefined
    ? { name: toStr(first) }
    : { package: toStr(first), name: toStr(second) };
}
