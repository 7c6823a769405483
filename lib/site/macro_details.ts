import { SluiceError } from "../errors/mod.ts";
import { formatType, macroIn, parseTemplate, signatureOf, textOf } from "../jinja/mod.ts";
import type { Macro } from "../manifest/mod.ts";
import type { Details } from "./site_data.ts";

/** A macro's first line, as text. What it does not say is empty. */
interface Declaration {
  parameters: { name: string; type: string; fallback: string }[];
  returns: string;
}

/** Returns a macro's signature and arguments. An annotation wins over a type in YAML. */
export function macroDetails(macro: Macro): Details {
  const { parameters, returns } = declarationOf(macro);
  const documented = new Map(macro.arguments.map((argument) => [argument.name, argument]));
  const declared = parameters.map((it) => ({
    ...it,
    type: it.type || documented.get(it.name)?.type,
  }));
  // What is documented but not declared arrives through `varargs` or `kwargs`.
  const others = macro.arguments.filter(({ name }) => !parameters.some((it) => it.name === name))
    .map(({ name, type }) => ({ name, type, fallback: "" }));
  const list = declared.map(({ name, type, fallback }) =>
    name + (type ? `: ${type}` : "") + (fallback && ` = ${fallback}`)
  );
  const rows = [...declared, ...others].map(({ name, type, fallback }) => ({
    name,
    cells: [type ?? "", fallback],
    description: documented.get(name)?.description ?? "",
  }));
  return {
    signature: `${macro.name}(${list.join(", ")})${returns && ` -> ${returns}`}`,
    tables: [{ title: "Arguments", headings: ["Type", "Default"], rows }],
  };
}

function declarationOf(macro: Macro): Declaration {
  const source = { path: macro.original_file_path, text: macro.macro_sql };
  try {
    const node = macroIn(parseTemplate(source));
    const { parameters, returns } = signatureOf(node);
    return {
      parameters: node.parameters.map(({ name, default: fallback }, at) => {
        const { type } = parameters[at];
        return {
          name,
          type: type ? formatType(type) : "",
          fallback: fallback ? textOf(source, fallback) : "",
        };
      }),
      returns: returns ? formatType(returns) : "",
    };
  } catch (thrown) {
    // A macro that nothing calls is never compiled, and its page should show it all the same.
    if (thrown instanceof SluiceError) return { parameters: [], returns: "" };
    throw thrown;
  }
}
