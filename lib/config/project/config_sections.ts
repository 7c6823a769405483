import type { ConfigKind } from "../validation/validate_config.ts";
import type { ConfigSection } from "./project.ts";

/** Each key of dbt_project.yml that holds configs, and the kind of resource they are for. */
export const CONFIG_SECTIONS: readonly { key: string; section: ConfigSection; kind: ConfigKind }[] =
  [
    { key: "models", section: "models", kind: "model" },
    { key: "seeds", section: "seeds", kind: "seed" },
    { key: "snapshots", section: "snapshots", kind: "snapshot" },
    { key: "analyses", section: "analyses", kind: "analysis" },
    { key: "sources", section: "sources", kind: "source" },
    { key: "tests", section: "data_tests", kind: "test" },
    { key: "data_tests", section: "data_tests", kind: "test" },
    { key: "unit_tests", section: "unit_tests", kind: "unit_test" },
    { key: "metrics", section: "metrics", kind: "metric" },
    { key: "semantic-models", section: "semantic_models", kind: "semantic_model" },
    { key: "saved-queries", section: "saved_queries", kind: "saved_query" },
    { key: "exposures", section: "exposures", kind: "exposure" },
    { key: "functions", section: "functions", kind: "function" },
  ];
