import { dumpYaml, parseYaml, type YamlDocument } from "../../config/mod.ts";
import { ADAPTER_TYPES, DEFAULT_TYPE, loadAdapter } from "../../databases/mod.ts";
import { didYouMean, SluiceError } from "../../errors/mod.ts";
import { type Data, type DataRecord, isRecord, toValue } from "../../python/mod.ts";
import type { Invocation } from "../../workspace/mod.ts";

/** A profile that is ready to be written. */
export interface NewProfile {
  /** Its YAML, under its name. */
  text: string;
  /** Whether its database runs inside Sluice, and so needs no credentials. */
  isEmbedded: boolean;
}

/** Settings that are text even when they look like a number. */
const TEXT_KEYS = /^(?:host|user|pass|password|dbname|database|schema|path|role)$/;

/** Builds a profile from `--adapter` and `--set`, and on a terminal asks for the rest. */
export async function composeProfile(
  name: string,
  invocation: Invocation,
  projectTemplate?: YamlDocument,
): Promise<NewProfile> {
  const { flags } = invocation;
  const template = flags.adapter === null && isRecord(projectTemplate?.data)
    ? projectTemplate.data
    : await adapterTemplate(invocation);
  const given = Object.fromEntries(flags.set.map(readSetting));
  const { target = "dev", ...output }: DataRecord = {
    ...isRecord(template.fixed) && template.fixed,
    ...await answers(template.prompts, given, invocation),
    ...given,
  };
  const profile = { [name]: { target, outputs: { [String(target)]: output } } };
  return {
    text: dumpYaml(toValue(profile)) ?? "",
    isEmbedded: (await templates()).get(String(output.type))?.prompts === undefined &&
      ADAPTER_TYPES.includes(String(output.type)),
  };
}

/** Returns what to ask for each adapter, the default one first. */
async function templates(): Promise<Map<string, DataRecord>> {
  const found = new Map<string, DataRecord>();
  for (const type of new Set([DEFAULT_TYPE, ...ADAPTER_TYPES])) {
    const { profileTemplate } = await loadAdapter(type);
    if (profileTemplate) found.set(type, profileTemplate);
  }
  return found;
}

async function adapterTemplate(invocation: Invocation): Promise<DataRecord> {
  const all = await templates();
  const types = [...all.keys()];
  const type = invocation.flags.adapter ?? await pick("database", types, invocation);
  if (all.has(type)) return all.get(type)!;
  throw new SluiceError("Usage", `There is no adapter "${type}"`, {
    hint: didYouMean(type, types) ?? `The adapters are: ${types.join(", ")}.`,
  });
}

async function answers(
  prompts: Data,
  given: DataRecord,
  invocation: Invocation,
): Promise<DataRecord> {
  const settings: DataRecord = {};
  for (const [key, prompt] of Object.entries(isRecord(prompts) ? prompts : {})) {
    if (key.startsWith("_fixed_")) settings[key.slice("_fixed_".length)] = prompt;
    else if (key.startsWith("_choose_") && isRecord(prompt)) {
      const what = key.slice("_choose_".length).replaceAll("_", " ");
      const branch = prompt[await pick(what, Object.keys(prompt), invocation)];
      Object.assign(settings, await answers(branch, given, invocation));
    } else if (key in given) settings[key] = given[key];
    else if (!(key === "password" && "pass" in given || key === "dbname" && "database" in given)) {
      settings[key] = await answer(key, isRecord(prompt) ? prompt : {}, invocation);
    }
  }
  return settings;
}

async function answer(key: string, prompt: DataRecord, { ask }: Invocation): Promise<Data> {
  const { hint, type = "string", hide_input, default: usual = null } = prompt;
  const question = `${key}${hint ? ` (${hint})` : ""}${usual === null ? "" : ` [${usual}]`}:`;
  while (true) {
    const text = await ask?.(question, { hidden: hide_input === true }) ?? "";
    if (text === "" && usual !== null) return usual;
    if (text === "" && !ask) {
      throw new SluiceError("Usage", `The profile needs a value for "${key}"`, {
        hint: `Pass --set ${key}=<value>.`,
      });
    }
    const value = type === "string" ? text : scalar(text);
    if (text !== "" && (type === "string" || typeof value !== "string")) return value;
  }
}

/** Without a terminal, the first choice is taken. */
async function pick(what: string, choices: string[], { ask }: Invocation): Promise<string> {
  const menu = choices.map((choice, at) => `[${at + 1}] ${choice}`).join("\n");
  while (true) {
    const text = (await ask?.(`${menu}\nWhich ${what}? [1]:`))?.trim() || "1";
    const choice = choices.includes(text) ? text : choices[Number(text) - 1];
    if (choice !== undefined || !ask) return choice;
  }
}

function readSetting(setting: string): [string, Data] {
  const [, key, text] = /^([\w-]+)=(.*)$/s.exec(setting) ?? [];
  if (key) return [key, TEXT_KEYS.test(key) ? text : scalar(text)];
  throw new SluiceError("Usage", "--set takes key=value", { hint: "Write --set host=localhost." });
}

function scalar(text: string): Data {
  return /^(?:-?\d+(?:\.\d+)?|true|false)$/i.test(text) ? parseYaml({ path: "", text }).data : text;
}
