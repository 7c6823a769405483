import { didYouMean, formatPlace, SluiceError } from "../../errors/mod.ts";
import type {
  Fixture,
  ManifestIndex,
  ModelNode,
  UnitTest,
  UnitTestConfig,
} from "../../manifest/mod.ts";
import {
  type Data,
  type DataRecord,
  entriesOf,
  mappingData,
  toRepr,
  toStr,
  toValue,
  untag,
} from "../../python/mod.ts";
import { type ProjectFile, stemOf, testFqnPrefix } from "../files/project_file.ts";
import { sha256 } from "../hashes.ts";
import { below } from "../origin.ts";
import type { ParsedFile } from "../parse_file.ts";
import { type Entry, fieldsOf } from "../properties/entry_reader.ts";
import type { ParseSession } from "../session.ts";
import { captureReference } from "../sql/static_capture.ts";
import { csvRows } from "./fixture_rows.ts";

type Written = Partial<Fixture> & { input?: string };

const FORMAT_NAMES = { dict: "Dict", csv: "CSV", sql: "SQL" };

/** Returns the unit tests, one for each version of a model. `index` holds all other nodes. */
export function buildUnitTests(
  session: ParseSession,
  index: ManifestIndex,
  files: ParsedFile[],
): UnitTest[] {
  const fixtures = fixtureFiles(session, files);
  return files.filter(({ properties }) => properties?.entries.unit_tests).flatMap((
    { file, properties },
  ) =>
    properties!.entries.unit_tests!.flatMap((entry) =>
      session.about(`unit test ${entry.data.name}`, entry.origin, () => {
        const written = [...entry.data.given as Written[], entry.data.expect as Written];
        const texts = written.map((each) => outsideText(session, index, fixtures, file, each));
        const read = () => readUnitTest(session, file, entry, texts);
        const test = session.tasks.memo("unit test", entry, [file, ...texts], read);
        return test.config.enabled ? bindToModel(session, index, test) : [test];
      })
    )
  );
}

function fixtureFiles(session: ParseSession, files: ParsedFile[]): Map<string, ProjectFile> {
  const fixtures = new Map<string, ProjectFile>();
  for (const { file } of files.filter(({ file }) => file.kind === "fixture")) {
    const key = `${file.package_name}.${stemOf(file)}`;
    const other = fixtures.get(key);
    if (other) {
      const hint = `The other is ${formatPlace({ path: other.location })}. Rename one.`;
      throw session.error(
        { path: file.location },
        `Two fixtures are called "${stemOf(file)}"`,
        hint,
      );
    }
    fixtures.set(key, file);
  }
  return fixtures;
}

/**
 * Returns the text of the fixture file or seed that holds the rows, if they are not given in place.
 */
function outsideText(
  session: ParseSession,
  index: ManifestIndex,
  fixtures: Map<string, ProjectFile>,
  file: ProjectFile,
  { fixture, format, rows, input }: Written,
): string | undefined {
  if ((format ?? "dict") !== "dict") {
    const found = fixture ? fixtures.get(`${file.package_name}.${fixture}`) : undefined;
    if (found || !fixture) return found?.source.text;
    const hint = didYouMean(fixture, [...fixtures.values()].map(stemOf)) ??
      `Add tests/fixtures/${fixture}.${format}.`;
    throw new SluiceError("Parsing", `Cannot find the fixture "${fixture}"`, { hint });
  }
  if (rows || fixture || input === undefined) return undefined;
  const ref = captureReference(input)?.refs[0];
  const seed = ref && index.ref(file, { ...ref, package: ref.package ?? file.package_name });
  if (seed?.resource_type === "seed") {
    // A large seed's checksum says nothing of its content.
    if (seed.checksum.name === "path") session.tasks.read(`content:${seed._origin!.path}`);
    return session.tree.read(seed._origin!.path);
  }
  throw new SluiceError("Parsing", `The input ${input} has no rows, and is not a seed`, {
    hint: 'Give it "rows", or "rows: []" for none.',
  });
}

function readUnitTest(
  session: ParseSession,
  file: ProjectFile,
  { data, origin }: Entry,
  texts: (string | undefined)[],
): UnitTest {
  const given = fieldsOf<UnitTest>(data);
  const { name, model, description = "" } = given;
  const { package_name, path, original_file_path } = file;
  const { include = null, exclude = null } = given.versions ?? {};
  const versions = given.versions ? untag({ include, exclude }) : null;
  if (include?.length && exclude?.length) {
    throw session.error(below(origin, "versions"), '"include" and "exclude" cannot both be given');
  }
  const fqn = [...testFqnPrefix(file), model, name];
  const fixtureAt = (written: Written, text: string | undefined, ...keys: (string | number)[]) =>
    session.about(`unit test ${name}`, below(origin, ...keys), () => readFixture(written, text));
  const test: UnitTest = {
    model,
    given: given.given.map((written, at) => ({
      input: written.input,
      ...fixtureAt(written, texts[at], "given", at),
    })),
    expect: fixtureAt(given.expect, texts.at(-1), "expect"),
    name,
    resource_type: "unit_test",
    package_name,
    path,
    original_file_path,
    unique_id: `unit_test.${package_name}.${model}.${name}`,
    fqn,
    description,
    overrides: given.overrides
      ? { macros: {}, vars: {}, env_vars: {}, ...fieldsOf<object>(given.overrides) }
      : null,
    depends_on: { macros: [], nodes: [] },
    config: session.configs.resolve("unit_test", fqn, { properties: given.config })
      .config as UnitTestConfig,
    checksum: null,
    schema: null,
    created_at: session.createdAt,
    versions: versions as UnitTest["versions"],
    version: null,
    _origin: origin,
  };
  return { ...test, checksum: checksumOf(test) };
}

function readFixture(written: Written, text: string | undefined): Fixture {
  const format = written.format ?? "dict";
  const fixture = written.fixture ?? null;
  const given = text ?? written.rows;
  if (format === "dict" && text === undefined ? !Array.isArray(given) : typeof given !== "string") {
    const wanted = format === "dict" ? '"rows" as a list' : '"rows" as text, or a "fixture"';
    throw new SluiceError("Parsing", `The format "${format}" needs ${wanted}`);
  }
  if (format === "sql") return { rows: given as string, format, fixture };

  let rows = typeof given === "string" ? csvRows(given) : [...given!];
  const pairsOf = (row: Data): [Data, Data][] => entriesOf(row) ?? [];
  if (format === "csv") {
    rows = rows.map((row) =>
      mappingData(pairsOf(row).map(([k, v]) => [k, v || null])) as DataRecord
    );
  }
  // The first row decides the types of the columns, so it should have no nulls.
  const full = rows.findIndex((row) => pairsOf(row).every(([, value]) => value !== null));
  if (full > 0) [rows[0], rows[full]] = [rows[full], rows[0]];
  return { rows, format, fixture };
}

/** dbt hashes the text that Python prints for its objects, and `--state` compares the hashes. */
function checksumOf({ model, versions, given, expect, overrides }: UnitTest): string {
  const printed = (className: string, fields: DataRecord | null): string => {
    if (fields === null) return "None";
    const parts = Object.entries(fields).map(([key, value]) =>
      key === "format"
        ? `format=<UnitTestFormat.${FORMAT_NAMES[value as Fixture["format"]]}: '${value}'>`
        : `${key}=${toRepr(toValue(value))}`
    );
    return `${className}(${parts.join(", ")})`;
  };
  return sha256(
    [
      model,
      printed("UnitTestNodeVersions", versions),
      `[${given.map((input) => printed("UnitTestInputFixture", input)).join(", ")}]`,
      printed("UnitTestOutputFixture", expect),
      printed("UnitTestOverrides", overrides),
      ...given.filter(({ fixture }) => fixture).map(({ rows }) => toStr(toValue(rows))),
    ].join("-"),
  );
}

function bindToModel(session: ParseSession, index: ManifestIndex, test: UnitTest): UnitTest[] {
  const [name, version] = test.model.trim().split(/\s+/);
  const wanted = { name, version, package: test.package_name };
  const model = index.ref(test, wanted);
  if (!model && index.isDisabled("ref", wanted)) {
    return [{ ...test, config: { ...test.config, enabled: false } }];
  }
  if (!model) throw index.notFound("ref", wanted);
  if (model.resource_type !== "model") {
    throw new SluiceError("Parsing", `"${name}" is a ${model.resource_type}, not a model`);
  }
  checkIncremental(test, model);
  const inputs = session.flags.support_custom_ref_kwargs &&
    { _inputs: test.given.map(({ input }) => plainInput(session, model, input)) };
  const bound = (to: ModelNode): UnitTest => ({
    ...test,
    ...inputs,
    schema: model.schema,
    depends_on: { macros: [], nodes: [to.unique_id] },
  });
  const { include, exclude } = test.versions ?? {};
  if (model.version === null) {
    if (!include?.length && !exclude?.length) return [bound(model)];
    throw new SluiceError("Parsing", `The test chooses versions, but model "${name}" has none`);
  }
  const isIn = (list: typeof include, node: ModelNode) =>
    list?.map(String).includes(`${node.version}`);
  const chosen = Object.values(index.manifest.nodes).filter((node): node is ModelNode =>
    node.resource_type === "model" && node.name === name &&
    node.package_name === model.package_name &&
    (!include?.length || isIn(include, node)!) && !isIn(exclude, node)
  );
  if (chosen.length === 0) {
    throw new SluiceError("Parsing", `The test chooses no version that model "${name}" has`);
  }
  return chosen.map((node) => ({
    ...bound(node),
    unique_id: `${test.unique_id}_v${node.version}`,
    version: node.version,
  }));
}

/** Returns the call of the built-in `ref` or `source` that a call of the project's own comes to. */
function plainInput(session: ParseSession, model: ModelNode, input: string): string {
  const isPlain = captureReference(input) && !/\b(?!v\b|version\b)\w+\s*=/.test(input);
  if (isPlain || input.trim() === "this") return input;
  const { refs: [ref], sources: [source] } = session.renderer
    .capture(model, { path: "", text: `{{ ${input} }}` });
  const listed = (parts: (string | null)[]): string =>
    parts.filter(Boolean).map((it) => toRepr(it)).join(", ");
  if (ref) return `ref(${listed([ref.package, ref.name])}, v=${toRepr(toValue(ref.version))})`;
  return source ? `source(${listed(source)})` : input;
}

function checkIncremental({ overrides, given }: UnitTest, model: ModelNode): void {
  if (!model.depends_on.macros.includes("macro.dbt.is_incremental")) return;
  const isIncremental = overrides?.macros.is_incremental;
  if (typeof isIncremental !== "boolean") {
    throw new SluiceError("Parsing", `Model "${model.name}" calls is_incremental()`, {
      hint: "Say what it gives in this test, with overrides: {macros: {is_incremental: true}}.",
    });
  }
  if (isIncremental && !given.some(({ input }) => input === "this")) {
    throw new SluiceError(
      "Parsing",
      "A test of an incremental run needs the table's present rows",
      {
        hint: 'Add "- input: this" to "given".',
      },
    );
  }
}
