import {
  anything,
  choice,
  type DatabaseSchema,
  flag,
  ifKey,
  INDEX_KEYS,
  loose,
  optional,
  record,
  type Schema,
  text,
  whole,
} from "../../config/schemas/mod.ts";

const PROFILE: Schema = {
  ...record(undefined, {
    type: anything(),
    threads: anything(),
    "host!": text("The server's name or address."),
    "port!": whole("The server's port."),
    "user!": text("The role to log in as."),
    password: text("Its password."),
    pass: text("Another name for `password`."),
    dbname: text("The database."),
    database: text("Another name for `dbname`."),
    "schema!": text("The schema to build in."),
    connect_timeout: whole("Seconds to wait for a connection."),
    keepalives_idle: whole("Idle seconds before a keep-alive is sent. 0 is the system's default."),
    retries: whole("How often to try connecting again."),
    ...optional({
      role: text("A role to assume after logging in."),
      search_path: text("The search path of every connection."),
      sslmode: loose(
        "string",
        choice(
          "How the connection is encrypted.",
          "disable allow prefer require verify-ca verify-full",
        ),
      ),
      sslcert: text("The file of the client's certificate."),
      sslkey: text("The file of the client's key."),
      sslrootcert: text("The file of the authority's certificate."),
      application_name: text("The name that the server shows for the connection."),
      autocommit: flag("Run statements outside transactions."),
    }),
  }),
  allOf: [
    ifKey("pass", {}, { required: ["password"] }),
    ifKey("database", {}, { required: ["dbname"] }),
  ],
};

/** The settings that are checked and offered to editors. */
export const SCHEMA: DatabaseSchema = {
  profile: PROFILE,
  configs: {
    relation: {
      unlogged: flag("Create the table without a write-ahead log."),
      keep_views: flag("Keep the views that read it when it is rebuilt. On by default."),
      ...INDEX_KEYS,
    },
  },
};
