import { compileTemplate } from "../../jinja/mod.ts";
import type { Exposure, ExposureConfig, Group, Owner, Resource } from "../../manifest/mod.ts";
import {
  type Data,
  type DataRecord,
  defineFunction,
  type Kwargs,
  toData,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { type Capture, emptyCapture } from "../capture.ts";
import { asList, update } from "../config/merge_config.ts";
import { fqnPrefix, type ProjectFile } from "../files/project_file.ts";
import { below } from "../origin.ts";
import type { ParsedFile } from "../parse_file.ts";
import { type Entry, fieldsOf } from "../properties/entry_reader.ts";
import type { ParseSession } from "../session.ts";
import { addCall } from "../sql/static_capture.ts";
import { asWritten, type Describer } from "./describer.ts";
import { semanticResources } from "./semantic_resources.ts";

/**
 * Returns the exposures, groups and semantic resources of one property file. `models` are those of
 * its entries that describe both a model that exists and a semantic model.
 */
export function buildEntries(
  session: ParseSession,
  describer: Describer,
  { file, properties }: ParsedFile,
  models: Entry[],
): Resource[] {
  const { exposures = [], groups = [] } = properties!.entries;
  const each = <Built>(noun: string, entries: Entry[], build: (entry: Entry) => Built): Built[] =>
    entries.map((entry) =>
      session.about(`${noun} ${entry.data.name}`, entry.origin, () => build(entry))
    );
  return [
    ...each("exposure", exposures, (entry) => buildExposure(session, describer, file, entry)),
    ...each("group", groups, (entry) => buildGroup(session, file, entry)),
    ...semanticResources(session, describer, file, properties!, models),
  ];
}

function buildExposure(
  session: ParseSession,
  describer: Describer,
  file: ProjectFile,
  { data, origin }: Entry,
): Exposure {
  const given = fieldsOf<Partial<Exposure>>(data);
  const { name = "", description, label = null, maturity = null, url = null } = given;
  const { package_name, path, original_file_path } = file;
  if (!/^[\p{L}\p{N}_-]+$/u.test(name)) {
    const message =
      `The name of exposure "${name}" should hold only letters, digits and underscores`;
    session.warn("ExposureNameDeprecation", `${message}. Use "label" for a title`, origin);
  }
  const fqn = [...fqnPrefix(package_name, path), name];
  const { config, unrendered_config } = session.configs.resolve("exposure", fqn, {
    properties: given.config,
  });
  const tags = [...new Set([...given.tags ?? [], ...asList(config.tags) as string[]])].sort();
  const meta = update(given.meta ?? null, config.meta, "meta") as DataRecord;
  const { refs, sources, metrics } = captureDependencies(session, { data, origin });
  return {
    name,
    resource_type: "exposure",
    package_name,
    path,
    original_file_path,
    unique_id: `exposure.${package_name}.${name}`,
    fqn,
    type: given.type!,
    owner: ownerOf(session, { data, origin }),
    description:
      (config.enabled
        ? describer.describe(package_name, description, origin)
        : asWritten(description)).description,
    label,
    maturity,
    meta,
    tags,
    config: { ...config, tags, meta } as ExposureConfig,
    unrendered_config,
    url,
    depends_on: { macros: [], nodes: [] },
    refs,
    sources,
    metrics,
    created_at: session.createdAt,
    _origin: origin,
  };
}

/** Each item of `depends_on` is a Jinja expression that calls `ref`, `source` or `metric`. */
function captureDependencies(session: ParseSession, { data, origin }: Entry): Capture {
  const capture = emptyCapture();
  const lookup = (name: string): Value | undefined => {
    if (name !== "ref" && name !== "source" && name !== "metric") return undefined;
    return defineFunction(name, ["*args", "**kwargs"], (values: Value[], kwargs: Kwargs) => {
      const args = values.map(toData);
      const keywords = Object.fromEntries([...kwargs].map(([key, value]) => [key, toData(value)]));
      if (name === "metric" && [1, 2].includes(args.length)) capture.metrics.push(args.map(String));
      else if (!addCall(capture, name, args, keywords)) {
        throw valueError(`${name}() cannot take these arguments`);
      }
      return "";
    });
  };
  const scope = { lookup, lenient: true, limits: session.flags.limits };
  for (const [at, expression] of asList(data.depends_on ?? null).entries()) {
    const render = () => compileTemplate({ path: "", text: `{{ ${expression} }}` }).render(scope);
    session.about(`exposure ${data.name}`, below(origin, "depends_on", at), render);
  }
  return capture;
}

function buildGroup(session: ParseSession, file: ProjectFile, entry: Entry): Group {
  const { name = "", description = null, config } = fieldsOf<Partial<Group>>(entry.data);
  const { package_name, path, original_file_path } = file;
  const fqn = [...fqnPrefix(package_name, path), name];
  return {
    name,
    resource_type: "group",
    package_name,
    path,
    original_file_path,
    unique_id: `group.${package_name}.${name}`,
    owner: ownerOf(session, entry),
    description,
    config: session.configs.resolve("group", fqn, { properties: config }).config as Group["config"],
    _origin: entry.origin,
  };
}

function ownerOf(session: ParseSession, { data, origin }: Entry): Owner {
  const owner = { email: null, name: null, ...data.owner as Record<string, Data> } as Owner;
  if (owner.name !== null || owner.email !== null) return owner;
  throw session.error(below(origin, "owner"), 'An owner needs a "name" or an "email"');
}
