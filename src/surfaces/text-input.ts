import { type JsonSchema, jsonSchemaOf, propertiesOf } from "../platform/json-schema.ts";
import type { Operation } from "../platform/operation.ts";

const fieldsByOperation = new Map<Operation["input"], [string, JsonSchema][]>();

/** An operation's input from a query string or a form, where all values are text. Other names are ignored. */
export function inputFromText({ input }: Pick<Operation, "input">, values: URLSearchParams): Record<string, unknown> {
  if (values.size === 0) return {};
  const fields = fieldsByOperation.get(input) ?? propertiesOf(jsonSchemaOf(input, "input"));
  fieldsByOperation.set(input, fields);
  return Object.fromEntries(
    fields.flatMap(([name, schema]): [string, unknown][] => {
      const given = values.getAll(name).filter((value) => value !== "");
      const last = given.at(-1);
      if (last === undefined) return [];
      return [
        [
          name,
          typeOf(schema) === "array"
            ? given.flatMap((value) => value.trim().split(/\s*,\s*/))
            : scalarOf(last, typeOf(schema)),
        ],
      ];
    }),
  );
}

function typeOf(schema: JsonSchema): unknown {
  return [schema.type ?? schema.anyOf?.[0]?.type].flat()[0];
}

/** What does not convert stays text, so that validation can name it. */
function scalarOf(text: string, type: unknown): unknown {
  if (type === "boolean" && /^(?:true|false|1|0)$/.test(text)) return text === "true" || text === "1";
  return (type === "integer" || type === "number") && /^-?\d+(?:\.\d+)?$/.test(text) ? Number(text) : text;
}
