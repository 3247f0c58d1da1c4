import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { Request } from "zeromq";
import { Estavelle } from "../../../bmi/index.js";
import { decode } from "../../../bmi/protocol/codec.js";
import { METHODS, OPTIONAL_PARAMS } from "../../../bmi/protocol/methods.js";
import schema from "../../../spec/protocol.schema.json";
import { ROOT } from "../../support/files.js";
import { EXAMPLES, startServer } from "../../support/server.js";

function readExample(name) {
  return JSON.parse(readFileSync(join(EXAMPLES, name), "utf8"), (_, value) => {
    if (value === "$any") return expect.anything();
    return value?.$bin === undefined ? value : Buffer.from(value.$bin, "hex");
  });
}

test("a plain REQ socket gets the example replies, and the schema allows them", async () => {
  const ajv = new Ajv({ strict: false }).addSchema(schema, "protocol");
  const socket = new Request({ linger: 0 });
  socket.connect((await startServer()).endpoint);
  const names = readdirSync(EXAMPLES).filter((name) => name.endsWith(".json"));
  expect(names).toContain("bmi.json");
  for (const { request, reply, request_hex, reply_hex } of names.flatMap((n) => readExample(n).exchanges)) {
    expect(decode(Buffer.from(request_hex, "hex"))).toEqual(request);
    expect(decode(Buffer.from(reply_hex, "hex"))).toEqual(reply);
    await socket.send(Buffer.from(request_hex, "hex"));
    const got = decode((await socket.receive())[0]);
    expect(got, JSON.stringify(request)).toEqual(reply);
    expect(ajv.validate("protocol#/definitions/Reply", got)).toBe(true);
    expect(ajv.validate("protocol#/definitions/Request", request)).toBe(got.error?.code !== "unknown_method");
  }
  socket.close();
});

test("every method of the class is served", () => {
  const methods = Object.getOwnPropertyNames(Estavelle.prototype).filter((name) => name !== "constructor");
  expect(Object.keys(METHODS).sort(), "Add it to bmi/protocol/methods.ts").toEqual(
    ["hello", ...methods].sort(),
  );
});

test("the protocol's page gives each method's params", () => {
  const page = readFileSync(join(ROOT, "docs/reference/server.md"), "utf8");
  const rows = /### Methods(.*?)\n### /s.exec(page)[1].matchAll(/^\| (`.*?) \|(.*?)\|/gm);
  const words = (cell) => [...cell.matchAll(/`(.*?)`/g)].map((match) => match[1]);
  const listed = [...rows].flatMap(([, names, params]) => words(names).map((name) => [name, words(params)]));
  const marked = (name) => (OPTIONAL_PARAMS.includes(name) ? `${name}?` : name);
  const served = Object.entries(METHODS).map(([method, params]) => [method, params.map(marked)]);
  expect(Object.fromEntries(listed)).toEqual({ ...Object.fromEntries(served), batch: ["calls"] });
});
