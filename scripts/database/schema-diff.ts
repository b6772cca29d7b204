// Prisma's native schema engine is a download. Its WebAssembly build is an npm package, with an internal API.
import fs from "node:fs";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum, type SqlQuery } from "@prisma/driver-adapter-utils";
import type { SchemaEngine } from "@prisma/schema-engine-wasm";
import pg from "pg";

const SCHEMA_FOLDER = "prisma/schema";
const GLUE = "@prisma/schema-engine-wasm/schema_engine_bg";

async function loadEngine(): Promise<typeof SchemaEngine> {
  const glue = await import(GLUE);
  const binary = fs.readFileSync(new URL("schema_engine_bg.wasm", import.meta.resolve(GLUE)));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), { "./schema_engine_bg.js": glue });
  Object.assign(globalThis, { PRISMA_WASM_PANIC_REGISTRY: { set_message: console.error } });
  glue.__wbg_set_wasm(exports);
  (exports.__wbindgen_start as () => void)();
  return glue.SchemaEngine;
}

/** The catalogue has columns of Postgres's one-byte "char", which the adapter refuses and the engine needs. */
class CatalogueAdapter extends PrismaPg {
  private readonly charColumns = new WeakMap<object, number[]>();

  constructor(pool: pg.Pool) {
    super(pool);
    const query = pool.query.bind(pool);
    const retyping = async (config: pg.QueryConfig, values: unknown[]) => {
      const result = await query(config, values);
      const chars = result.fields.filter((field) => field.dataTypeID === pg.types.builtins.CHAR);
      for (const field of chars) field.dataTypeID = pg.types.builtins.TEXT;
      const positions = chars.map((field) => result.fields.indexOf(field));
      this.charColumns.set(result.rows, positions);
      return result;
    };
    Object.assign(pool, { query: retyping });
  }

  override async connect() {
    const connection = await super.connect();
    const queryRaw = connection.queryRaw.bind(connection);
    connection.queryRaw = async (query: SqlQuery) => {
      const result = await queryRaw(query);
      for (const column of this.charColumns.get(result.rows) ?? [])
        result.columnTypes[column] = ColumnTypeEnum.Character;
      return result;
    };
    return connection;
  }
}

/** The SQL that would bring the database to prisma/schema, or undefined if it is there already. */
export async function diffFromSchema(pool: pg.Pool): Promise<string | undefined> {
  const files = fs
    .readdirSync(SCHEMA_FOLDER)
    .map((name) => ({ path: name, content: fs.readFileSync(`${SCHEMA_FOLDER}/${name}`, "utf8") }));
  const datamodels = files.map(({ path, content }): [string, string] => [path, content]);
  const adapter = bindMigrationAwareSqlAdapterFactory(new CatalogueAdapter(pool));
  const engine = await (await loadEngine()).new({ datamodels }, () => {}, adapter);
  const { exitCode, stdout } = await engine.diff({
    from: { tag: "schemaDatasource", files, configDir: "." },
    to: { tag: "schemaDatamodel", files },
    script: true,
    exitCode: true,
    filters: { externalTables: [], externalEnums: [] },
  });
  return exitCode === 0 ? undefined : (stdout ?? "");
}
