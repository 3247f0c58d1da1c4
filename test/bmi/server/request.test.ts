import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { Unpackr } from "msgpackr/unpack";
import { expect, test, vi } from "vitest";
import { decode, encode } from "../../../bmi/protocol/codec.js";
import { METHODS } from "../../../bmi/protocol/methods.js";
import { ServedModel } from "../../../bmi/server/calls.js";
import { outline, splitItems } from "../../../bmi/server/outline.js";
import { readRequest } from "../../../bmi/server/request.js";
import { scanFrame } from "../../../bmi/server/scan.js";
import { folderWith, readJson } from "../../support/files.js";
import { EXAMPLES } from "../../support/server.js";

const read = (request) =>
  readRequest(Buffer.from(request instanceof Uint8Array ? request : encode(request)), 2);
/** The request's first fault, as a server that holds a model finds it. */
function faultOf(request) {
  const { error, calls, malformed } = read(request);
  const model = new ServedModel({ root: EXAMPLES, instance: "", maxMessageMb: 2 });
  return error ?? model.run([...INITIALIZE, ...calls]).error ?? malformed;
}
const INITIALIZE = read({ method: "initialize", params: { config_file: "pond.yaml" } }).calls;
const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const nested = (depth) => (depth === 0 ? 0 : [nested(depth - 1)]);
const setValue = (values) => ({ method: "set_value", params: { name: "depth", values } });

test.each([
  ["no bytes", hex(""), /ends too soon/],
  ["JSON", Buffer.from('{"method": "hello"}'), /not one plain MessagePack map/],
  ["a list", [], /is a list; it must be a map/],
  ["two maps", hex("80 80"), /more after byte 0/],
  ["a list that claims 4 billion items", hex("dd ffffffff 00"), /ends too soon/],
  ["a bin that claims 4 GB", hex("c6 ffffffff 00"), /ends too soon/],
  ["a timestamp", hex("81 a161 d6ff00000000"), /byte 3 starts an extension/],
  ["a msgpackr record", hex("d47240 91a161 01"), /extension/],
  ["a number as a key", hex("81 01 01"), /key is not a string/],
  ["lists 100,000 deep", Buffer.alloc(100_000, 0x91), /more than 32 deep/],
  ["lists 33 deep", setValue(nested(31)), /more than 32 deep/],
  ["no method", {}, /"method" is missing/],
  ["a misspelt key", { method: "update", modle: "a" }, /Did you mean "model"/],
  ["a misspelt param", { method: "get_value", params: { nmae: "head" } }, /Did you mean "name"/],
  ["a param too many", { method: "update", params: { time: 5 } }, /update takes no params/],
  ["params in a list", { method: "get_value", params: ["head"] }, /params is a list/],
  ["33 keys", Object.fromEntries(Array(33).fill(0).entries()), /has 33 keys/],
  ["a long name", { method: "update", client: "c".repeat(257) }, /at most 256/],
  ["a fractional id", { method: "update", id: 0.5 }, /id is 0.5/],
  ["a float32 array", setValue({ dtype: "float32", data: hex("00000000") }), /"float64" or "int32"/],
  ["bytes without a dtype", setValue(hex("0000000000000000")), /bare bin/],
  [
    "a batch in a batch",
    { method: "batch", params: { calls: [{ method: "batch" }] } },
    /cannot hold a batch/,
  ],
])("%s is an invalid request", (_, request, message) => {
  expect(faultOf(request)).toMatchObject({
    code: "invalid_request",
    message: expect.stringMatching(message),
  });
});

test.each(["constructor", "__proto__", "toString", "#find", ""])("%j is no method", (method) => {
  expect(read({ method, id: 3 })).toMatchObject({ id: 3, error: { code: "unknown_method" } });
});

test("each limit admits a request at it, and refuses one past it", () => {
  const batch = (length) => ({
    method: "batch",
    params: { calls: Array(length).fill({ method: "update" }) },
  });
  const state = (bytes) => ({ method: "load_state", params: { state: new Uint8Array(bytes) } });
  const room = 2 ** 21 - (encode(state(2 ** 16)).length - 2 ** 16);
  for (const [make, most] of [
    [batch, 10_000],
    [state, room],
    [(length) => setValue(Array(length).fill(0)), 2 ** 15 - 4],
  ]) {
    expect(read(make(most)).error).toBeUndefined();
    expect(read(make(most + 1)).error.code).toBe("too_large");
  }
  expect(read(setValue(nested(30))).error).toBeUndefined();
});

test("the server's own thread decodes no list or map, wherever it lies", () => {
  const many = Array(10_000).fill({});
  const requests = [
    setValue(many),
    { method: "batch", params: { calls: [setValue({ many })] } },
    { method: "get_var_units", params: { name: many } },
    { method: "update", id: many },
    { method: "update", params: { ...many } },
    { method: many },
    many,
  ];
  const vacant = new ServedModel({ root: EXAMPLES, instance: "", maxMessageMb: 2 });
  const unpack = vi.spyOn(Unpackr.prototype, "unpack");
  const outcomes = requests.map(read).map((request) => (request.error ? request : vacant.run(request.calls)));
  expect(Math.max(...unpack.mock.calls.map(([bytes]) => bytes.length))).toBe(14);
  unpack.mockRestore();
  expect(outcomes.map(({ error }) => error.code)).toEqual([
    "not_initialized",
    "not_initialized",
    "unknown_variable",
    ...Array(4).fill("invalid_request"),
  ]);
});

const anyValue = fc.anything({ withTypedArray: true, maxDepth: 3, maxKeys: 4 });

test("the scan accepts whatever is plain MessagePack, and no part of it, and its items can be split off", () => {
  const property = fc.property(anyValue, fc.nat(), (value, cut) => {
    const frame = Buffer.from(encode([value, cut]));
    scanFrame(frame, Infinity);
    expect(splitItems(frame).map(decode)).toEqual(decode(frame));
    expect(() => scanFrame(frame.subarray(0, cut % frame.length), Infinity)).toThrow(/ends too soon/);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

/** Reads the frame and carries it out, as a server would. No fault of the server's own may come of it. */
function expectHandled(model, frame) {
  const request = readRequest(Buffer.from(frame), 1);
  const isEndless = ({ method, params }) =>
    method === "update_until" && Number(outline(params.get("time"))) > 1e4;
  if (request.calls?.some(isEndless)) return "skipped";
  const outcome = request.error ? request : model.run(request.calls);
  const error = outcome.error ?? request.malformed;
  if (error?.code === "internal_error") throw new Error(error.message);
  if (!model.isInitialized) model.run(INITIALIZE);
  return error?.code ?? "done";
}

function fuzz(frames, numRuns) {
  const root = folderWith({ "pond.yaml": readFileSync(join(EXAMPLES, "pond.yaml")) });
  const model = new ServedModel({ root, instance: "", maxMessageMb: 1 });
  const seen = new Set();
  fc.assert(
    fc.property(frames, (frame) => void seen.add(expectHandled(model, frame))),
    { seed: 2, numRuns: numRuns * Number(process.env.FUZZ_FACTOR ?? 1) },
  );
  model.run(read({ method: "finalize" }).calls);
  expect(Object.keys(Object.prototype)).toEqual([]);
  return [...seen];
}

test("damaged examples get a result or a refusal", () => {
  const examples = ["bmi", "batch", "models", "errors"].flatMap((name) =>
    readJson(EXAMPLES, `${name}.json`).exchanges.map(({ request_hex }) => hex(request_hex)),
  );
  const splice = fc.tuple(fc.nat(), fc.nat(2), fc.uint8Array({ maxLength: 2 }));
  const frames = fc
    .tuple(fc.constantFrom(...examples), fc.array(splice, { minLength: 1, maxLength: 2 }))
    .map(([example, splices]) => {
      const bytes = [...example];
      for (const [place, removed, added] of splices) bytes.splice(place % bytes.length, removed, ...added);
      return bytes;
    });
  expect(fuzz(frames, 4000)).toEqual(
    expect.arrayContaining([
      "done",
      "invalid_request",
      "unknown_method",
      "unknown_variable",
      "invalid_model",
    ]),
  );
});

test("any method with any arguments gets a result or a refusal", () => {
  const argument = fc.oneof(anyValue, fc.constantFrom("depth", "recharge", 0, [0, 1, 2], new Int32Array(3)));
  const frames = fc
    .tuple(fc.constantFrom(...Object.entries(METHODS)), fc.array(argument, { minLength: 3, maxLength: 3 }))
    .map(([[method, names], args]) =>
      encode({ method, params: Object.fromEntries(names.map((name, k) => [name, args[k]])) }),
    );
  expect(fuzz(frames, 1000)).toEqual(expect.arrayContaining(["done", "invalid_value", "invalid_state"]));
});
