import type { CedarValueJson, Type } from "@cedar-policy/cedar-wasm/web";
import { isRecord } from "../../../platform/validate.ts";
import type { Json } from "../target-type.ts";

const SCALE = 10_000;
const MAX_DECIMAL = 9e11;
const MAX_INEXACT = 4;

/** The one shape that a schema describes, seen through local references and past a null option. */
function shapeOf(schema: unknown, root: Json, hops = 0): Json {
  if (!isRecord(schema) || hops > 8) return {};
  if (typeof schema.$ref === "string")
    return shapeOf(
      schema.$ref
        .split("/")
        .slice(1)
        .reduce<unknown>((at, step) => (isRecord(at) ? at[step] : undefined), root),
      root,
      hops + 1,
    );
  const options = [schema.anyOf ?? schema.oneOf ?? schema.allOf ?? []]
    .flat()
    .filter((option) => !isRecord(option) || option.type !== "null");
  if (!schema.type && options.length === 1) return shapeOf(options[0], root, hops + 1);
  const types = [
    schema.type ??
      (Array.isArray(schema.enum) && schema.enum.every((value) => typeof value === "string") ? "string" : []),
  ]
    .flat()
    .filter((type) => type !== "null");
  return { ...schema, type: types.length === 1 ? types[0] : undefined };
}

/** A JSON Schema as a Cedar type. Undefined where Cedar has none for it. */
export function cedarType(schema: unknown, root: Json, depth = 0): Type<string> | undefined {
  const { type, items, properties, required } = shapeOf(schema, root);
  if (type === "string" || type === "boolean" || type === "integer")
    return { type: type === "string" ? "String" : type === "boolean" ? "Boolean" : "Long" };
  if (type === "number") return { type: "Extension", name: "decimal" };
  if (depth >= 5) return undefined;
  const element = type === "array" && cedarType(items, root, depth + 1);
  if (element) return { type: "Set", element };
  if (type !== "object") return undefined;
  const attributes = Object.entries(isRecord(properties) ? properties : {}).flatMap(([name, child]) => {
    const own = cedarType(child, root, depth + 1);
    return own ? [[name, { ...own, required: Array.isArray(required) && required.includes(name) }]] : [];
  });
  return { type: "Record", attributes: Object.fromEntries(attributes) };
}

type Rounding = (value: number) => number | undefined;

/** What Cedar cannot hold becomes a value of another type, so that a rule that compares it errors, and so denies. */
function convert(value: unknown, schema: unknown, root: Json, round: Rounding): CedarValueJson {
  if (typeof value === "boolean") return value;
  if (typeof value === "string") return value.toWellFormed();
  const { type, items, properties, additionalProperties } = shapeOf(schema, root);
  if (typeof value === "number") {
    if (type !== "number" && Number.isInteger(value)) return Number.isSafeInteger(value) ? value + 0 : String(value);
    const near = Math.abs(value) >= MAX_DECIMAL ? undefined : Number(value.toFixed(4)) === value ? value : round(value);
    return near === undefined ? String(value) : { __extn: { fn: "decimal", arg: near.toFixed(4) } };
  }
  if (Array.isArray(value)) return value.map((item) => convert(item, items, root, round));
  if (!isRecord(value)) return { null: true };
  const schemaFor = (key: string): unknown => (isRecord(properties) && properties[key]) || additionalProperties;
  // In Cedar's JSON these keys would make the object an entity or a function call.
  const asData = (key: string): string => key.toWellFormed().replace(/^__(?:entity|extn|expr) *$/, "$& ");
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, item]) =>
      item === undefined ? [] : [[asData(key), convert(item, schemaFor(key), root, round)]],
    ),
  );
}

/**
 * Arguments as Cedar values. A decimal has four places, so a finer number is given rounded both down and up:
 * policy must then allow every reading.
 */
export function cedarInputs(args: Json, schema: Json): CedarValueJson[] {
  let inexact = 0;
  const plain = convert(args, schema, schema, () => void inexact++);
  if (inexact === 0 || inexact > MAX_INEXACT) return [plain];
  return Array.from({ length: 2 ** inexact }, (_, directions) => {
    let position = 0;
    return convert(
      args,
      schema,
      schema,
      (value) => (Math.floor(value * SCALE) + ((directions >> position++) & 1)) / SCALE,
    );
  });
}
