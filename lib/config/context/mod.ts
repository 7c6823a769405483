// Template workers import this file alone, which spares them the loaders and validators.
export { BASE_NAMES, baseContext, type BaseOptions } from "./base_context.ts";
export { SECRET_PREFIX } from "./env_var.ts";
export { secretVars } from "./secret_vars.ts";
export { renderData } from "./render_data.ts";
export { varFunction, varsInScope, type VarSource } from "./vars.ts";
