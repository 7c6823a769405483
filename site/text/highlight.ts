import type { Language, Mode } from "highlight.js";
import core from "highlight.js/lib/core";
import python from "highlight.js/lib/languages/python";
import sql from "highlight.js/lib/languages/sql";

/** Longer code is shown plain, so that its page still opens at once. */
const LONGEST = 200_000;

const highlighter = core.newInstance();
highlighter.registerLanguage("sql", sql);
highlighter.registerLanguage("python", python);
highlighter.registerLanguage("jinja", jinja);
highlighter.registerLanguage("signature", () => ({
  contains: [
    { scope: "title", match: /^[^(]+/ },
    { scope: "type", match: /(?<=: |-> )\w+(\[.*?\]+)?/ },
  ],
}));

/** SQL with Jinja's tags in it. */
function jinja(): Language {
  const inside: Partial<Mode> = {
    keywords: {
      keyword: "and as break call continue do docs elif else endcall enddocs endfilter endfor " +
        "endif endmacro endmaterialization endraw endset endsnapshot endtest filter for if in is " +
        "macro materialization not or raw set snapshot test",
      literal: "true false none True False None",
    },
    contains: [
      { scope: "string", match: /'(\\.|[^'\\])*'|"(\\.|[^"\\])*"/ },
      { scope: "title", match: /\b(?!(?:and|if|elif|in|not|or)\b)[A-Za-z_]\w*(?=\()/ },
      core.C_NUMBER_MODE,
    ],
  };
  return {
    subLanguage: "sql",
    contains: [
      core.COMMENT(/\{#/, /#\}/),
      { scope: "template-tag", begin: /\{%/, end: /%\}/, ...inside },
      { scope: "template-tag", begin: /\{\{/, end: /\}\}/, ...inside },
    ],
  };
}

/** Puts code into an element, coloured if its language is known. The code stays text. */
export function showCode(element: Element, code: string, language: string): void {
  if (code.length > LONGEST || !highlighter.getLanguage(language)) element.textContent = code;
  else element.innerHTML = highlighter.highlight(code, { language, ignoreIllegals: true }).value;
}
