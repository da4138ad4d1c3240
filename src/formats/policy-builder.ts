type Value = string | number | boolean;
export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=" | "like";

const DECIMAL_METHODS = {
  "<": "lessThan",
  "<=": "lessThanOrEqual",
  ">": "greaterThan",
  ">=": "greaterThanOrEqual",
} as const;

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replace(/\p{Cc}/gu, (control) => `\\u{${control.charCodeAt(0).toString(16)}}`)}"`;
}

/** A test in a `when` or `unless`. */
export class Condition {
  readonly cedar: string;

  constructor(cedar: string) {
    this.cedar = cedar;
  }

  and(other: Condition): Condition {
    return new Condition(`(${this.cedar}) && (${other.cedar})`);
  }

  or(other: Condition): Condition {
    return new Condition(`(${this.cedar}) || (${other.cedar})`);
  }
}

/** True if the caller has this tag with this value. */
export function tagIs(name: string, value: string): Condition {
  return new Condition(`principal.hasTag(${quoted(name)}) && principal.getTag(${quoted(name)}) == ${quoted(value)}`);
}

/** A test of one argument, named by a dotted path. It is false if the argument is absent. Set `decimal` for a JSON `number`. */
export function inputIs(path: string, comparison: Comparison, value: Value, { decimal = false } = {}): Condition {
  let field = "context.input";
  const exists = path.split(".").map((name) => {
    const test = `${field} has ${quoted(name)}`;
    field += `[${quoted(name)}]`;
    return test;
  });
  const isDecimal = typeof value === "number" && (decimal || !Number.isInteger(value));
  if (typeof value === "number" && !(isDecimal ? Number(value.toFixed(4)) === value : Number.isSafeInteger(value)))
    throw new RangeError(`Cedar cannot hold the number ${value}: it has whole numbers, and decimals to four places.`);
  const literal =
    typeof value === "string" ? quoted(value) : isDecimal ? `decimal("${value.toFixed(4)}")` : String(value);
  const method = isDecimal && DECIMAL_METHODS[comparison as "<"];
  return new Condition(
    [...exists, method ? `${field}.${method}(${literal})` : `${field} ${comparison} ${literal}`].join(" && "),
  );
}

interface Parts {
  effect: "permit" | "forbid";
  approval?: string;
  principal?: string;
  action?: string;
  resource?: string;
  clauses: readonly string[];
}

/** Builds one Cedar policy for the gateway. Each method gives a new statement, and values never become syntax. */
export class PolicyStatement {
  readonly #parts: Parts;

  private constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** With `approval`, a call that it matches waits for a person, who is shown that reason. */
  static permit({ approval }: { approval?: string } = {}): PolicyStatement {
    return new PolicyStatement({ effect: "permit", approval, clauses: [] });
  }

  static forbid(): PolicyStatement {
    return new PolicyStatement({ effect: "forbid", clauses: [] });
  }

  forPrincipal(id: string): PolicyStatement {
    return this.#with({ principal: `principal == AgentCore::OAuthUser::${quoted(id)}` });
  }

  /** Tools by name. A target's name stands for all of its tools. */
  onActions(...names: [string, ...string[]]): PolicyStatement {
    return this.#with({
      action: `action in [${names.map((name) => `AgentCore::Action::${quoted(name)}`).join(", ")}]`,
    });
  }

  onGateway(workspace: string): PolicyStatement {
    return this.#with({ resource: `resource == AgentCore::Gateway::${quoted(workspace)}` });
  }

  when({ cedar }: Condition): PolicyStatement {
    return this.#with({ clauses: [...this.#parts.clauses, `when { ${cedar} }`] });
  }

  unless({ cedar }: Condition): PolicyStatement {
    return this.#with({ clauses: [...this.#parts.clauses, `unless { ${cedar} }`] });
  }

  toString(): string {
    const {
      effect,
      approval,
      principal = "principal",
      action = "action",
      resource = "resource",
      clauses,
    } = this.#parts;
    const annotation = approval === undefined ? [] : [`@approval(${quoted(approval)})`];
    return `${[...annotation, `${effect} (\n  ${principal},\n  ${action},\n  ${resource}\n)`, ...clauses].join("\n")};`;
  }

  #with(parts: Partial<Parts>): PolicyStatement {
    return new PolicyStatement({ ...this.#parts, ...parts });
  }
}
