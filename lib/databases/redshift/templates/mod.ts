import type { TemplateHalf } from "../../../adapters/template/mod.ts";
import { METHODS } from "./methods.ts";
import { inOwnSession } from "./session_switch.ts";

/** What Redshift adds to templates. */
export const TEMPLATES: TemplateHalf = {
  methods: METHODS,
  aroundMaterialization: inOwnSession,
};
