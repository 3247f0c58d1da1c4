import { Ajv, type ErrorObject, type SchemaObject, type ValidateFunction } from "ajv";
import schema from "../../../spec/model.schema.json";
import { nearest, show, unknownKey } from "../../base/wording.js";
import type { Path } from "../../formats/document.js";
import type { Problems } from "./problems.js";

export { schema };

/** Says which parts of a model broke no rule of the schema, so that the deeper checks can go on there. */
export class Soundness {
  private readonly faults = new Set<string>();
  private readonly aboveFaults = new Set<string>();

  mark(path: Path): void {
    this.faults.add(path.join("/"));
    for (let depth = 0; depth <= path.length; depth++) this.aboveFaults.add(path.slice(0, depth).join("/"));
  }

  /** The value has the right type, though what it holds may not. */
  isReadable(...path: Path): boolean {
    return !this.faults.has("") && path.every((_, k) => !this.faults.has(path.slice(0, k + 1).join("/")));
  }

  /** The value and all that it holds are as the schema says, apart from unknown keys. */
  isSound(...path: Path): boolean {
    return this.isReadable(...path) && !this.aboveFaults.has(path.join("/"));
  }
}

let validate: ValidateFunction | undefined;

export function checkSchema(model: unknown, problems: Problems): Soundness {
  validate ??= new Ajv({
    allErrors: true,
    verbose: true,
    discriminator: true,
    strictTypes: false,
    validateSchema: false,
  }).compile(narrowUnions(schema) as SchemaObject);
  const soundness = new Soundness();
  validate(model);
  const errors = validate.errors ?? [];
  validate.errors = null;
  const misspelt = new Set(errors.filter(isUnknownKey).map((error) => intendedKey(error)));
  for (const error of errors) {
    const path = error.instancePath
      .split("/")
      .slice(1)
      .map((key) => (/^\d+$/.test(key) ? Number(key) : key));
    if (error.keyword === "if" || !soundness.isReadable(...path)) continue;
    if (isUnknownKey(error)) {
      const key = error.params.additionalProperty;
      problems.add([...path, key], unknownKey(key, Object.keys(error.parentSchema?.properties)));
    } else if (error.keyword === "required") {
      const key = error.params.missingProperty;
      soundness.mark([...path, key]);
      if (!misspelt.has(`${error.instancePath}/${key}`)) problems.add(path, missing(key, error.parentSchema));
    } else {
      soundness.mark(path);
      problems.add(error.keyword === "discriminator" ? [...path, "type"] : path, explain(error));
    }
  }
  return soundness;
}

function isUnknownKey(error: ErrorObject): boolean {
  return error.keyword === "additionalProperties";
}

function intendedKey({ instancePath, params, parentSchema }: ErrorObject): string {
  return `${instancePath}/${nearest(params.additionalProperty, Object.keys(parentSchema?.properties))}`;
}

/** Rewrites unions so that only the branch that the user meant reports its errors. */
function narrowUnions(node: unknown): unknown {
  if (Array.isArray(node)) return node.map(narrowUnions);
  if (typeof node !== "object" || node === null) return node;
  const copy: SchemaObject = Object.fromEntries(Object.entries(node).map(([k, v]) => [k, narrowUnions(v)]));
  if (copy.oneOf) return { ...copy, discriminator: { propertyName: "type" } };
  if (!copy.anyOf) return copy;
  const { anyOf, ...rest } = copy;
  const types: string[] = anyOf.map((branch: SchemaObject) => definitionOf(branch).type ?? "object");
  const conditions = types.map((type, k) => {
    // Of several maps, the first is meant unless a later one has the first key that it requires.
    const rivals = anyOf
      .filter((_: unknown, other: number) => other > k && types[other] === type)
      .map(hasOwnKey);
    return {
      type,
      ...(types.indexOf(type) < k && hasOwnKey(anyOf[k])),
      ...(rivals.length > 0 && { not: { anyOf: rivals } }),
    };
  });
  // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
  const allOf = conditions.map((condition, k) => ({ if: condition, then: anyOf[k] }));
  return { ...rest, type: [...new Set(types)], allOf };
}

function hasOwnKey(branch: SchemaObject): SchemaObject {
  return { required: definitionOf(branch).required.slice(0, 1) };
}

function definitionOf(branch: SchemaObject): SchemaObject {
  const definitions: Record<string, SchemaObject> = schema.definitions;
  return branch.$ref ? definitions[branch.$ref.split("/").at(-1)] : branch;
}

function missing(key: string, parent: ErrorObject["parentSchema"]): string {
  return `"${key}" is missing. Add it. ${parent?.properties[key].description ?? ""}`.trim();
}

const TYPE_NAMES: Record<string, string> = {
  array: "a list",
  boolean: "true or false",
  integer: "a whole number",
  number: "a finite number",
  object: "a map of keys and values",
  string: "text",
};

function explain({ keyword, params, data, parentSchema, message }: ErrorObject): string {
  const found = `it is ${show(data)}; it must be`;
  const meaning = parentSchema?.description ? ` ${parentSchema.description}` : "";
  switch (keyword) {
    case "type":
      return `${found} ${[params.type]
        .flat()
        .map((type) => TYPE_NAMES[type])
        .join(" or ")}.${meaning}`;
    case "const":
      return params.allowedValue === "all"
        ? `${found} "all" or a list, such as [${String(data).slice(0, 60)}].`
        : `${found} ${show(params.allowedValue)} in this release.`;
    case "enum":
      return notOneOf(data, params.allowedValues);
    case "discriminator":
      return notOneOf(
        params.tagValue,
        schema.definitions.boundary.oneOf.map((b) => b.properties.type.const),
      );
    case "exclusiveMinimum":
      return `${found} above ${params.limit}.${meaning}`;
    case "minimum":
      return `${found} at least ${params.limit}.${meaning}`;
    case "maximum":
      return `${found} at most ${params.limit}.${meaning}`;
    case "minItems":
      return `the list is too short; it needs at least ${params.limit}.${meaning}`;
    case "maxItems":
      return `the list is too long; it takes at most ${params.limit}.${meaning}`;
    case "minLength":
      return `it is empty.${meaning}`;
    default:
      return `it ${message}.`;
  }
}

export function notOneOf(value: unknown, allowed: readonly string[]): string {
  const guess = typeof value === "string" ? nearest(value, allowed) : undefined;
  const rule = `it is ${show(value)}; it must be one of ${allowed.join(", ")}.`;
  return guess ? `${rule} Did you mean "${guess}"?` : rule;
}
