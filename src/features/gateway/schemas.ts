import { format, Validator } from "@cfworker/json-schema";
import { RE2JS } from "re2js";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import type { InputProblem } from "../../platform/errors.ts";
import { isRecord } from "../../platform/validate.ts";
import type { Json } from "./target-type.ts";

interface Compiled {
  validator: Validator;
  patterns: Record<string, (text: string) => boolean>;
}

const compiled = new BoundedCache<Compiled>(500);

/** A target's patterns run in RE2, as formats, so that none can hang the isolate. One that RE2 lacks is left to the target. */
function compile(text: string): Compiled {
  const patterns: Compiled["patterns"] = {};
  const schema = JSON.parse(text, (_, node: unknown) => {
    if (!isRecord(node)) return node;
    // The library tests these two with backtracking expressions.
    if (node.format === "url") delete node.format;
    if (isRecord(node.patternProperties))
      Object.assign(node, { patternProperties: undefined, additionalProperties: undefined });
    if (typeof node.pattern !== "string") return node;
    const { pattern, ...rest } = node;
    try {
      const expression = RE2JS.compile(pattern);
      const name = `/${pattern}/`;
      patterns[name] = (value) => expression.matcher(value).find();
      return { ...rest, allOf: [...(Array.isArray(rest.allOf) ? rest.allOf : []), { format: name }] };
    } catch {
      return rest;
    }
  }) as Json;
  return {
    validator: new Validator(schema, /draft-0[67]/.test(String(schema.$schema)) ? "7" : "2020-12", true),
    patterns,
  };
}

/** What is wrong with a value by a target's JSON Schema. A schema that cannot be used fails every value. */
export function problemsBy(schema: Json, value: unknown): InputProblem[] {
  const text = JSON.stringify(schema);
  let names: string[] = [];
  try {
    const { validator, patterns } = compiled.get(text) ?? compiled.set(text, compile(text), 1 + text.length / 4096);
    names = Object.keys(patterns);
    Object.assign(format, patterns);
    const { errors } = validator.validate(value);
    const causes = errors.filter(({ keyword }) => !/^(?:properties|items|allOf|\$ref|false)$/.test(keyword));
    return (causes.length > 0 ? causes : errors).slice(0, 10).map(({ instanceLocation, error }) => ({
      field: instanceLocation.slice(2).replaceAll("/", ".") || undefined,
      message: error.slice(0, 300),
    }));
  } catch {
    return [{ message: "The tool's schema cannot be used to check this." }];
  } finally {
    for (const name of names) delete format[name];
  }
}

/** Some servers read `Amount` as `amount`, where a policy would not. */
export function lookalikeProblems({ properties }: Json, args: Json): InputProblem[] {
  const declared = Object.keys(isRecord(properties) ? properties : {});
  const folded = new Set(declared.map((name) => name.toUpperCase().toLowerCase()));
  return Object.keys(args)
    .filter((name) => !declared.includes(name) && folded.has(name.toUpperCase().toLowerCase()))
    .map((field) => ({ field, message: "Use the letter case that the schema gives." }));
}
