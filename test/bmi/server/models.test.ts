import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { encode } from "../../../bmi/protocol/codec.js";
import { Retries } from "../../../bmi/server/retries.js";
import { ENDLESS, rawClient, SLOW_MODEL, startClient, startServer } from "../../support/server.js";

const initialize = (config_file, more) => ({ method: "initialize", params: { config_file }, ...more });
const batch = (...calls) => ({ method: "batch", params: { calls } });

test("a long update holds up neither hello nor another model, and finalize ends it", async () => {
  const server = await startServer();
  const stuck = rawClient(server);
  await stuck.ask(initialize(SLOW_MODEL));
  await stuck.send({ ...ENDLESS, id: 1 });
  await stuck.send({ method: "get_current_time", id: 2 });
  expect(await stuck.ask({ method: "hello", id: 3 })).toMatchObject({ id: 3, result: { protocol: 1 } });

  const other = await startClient(server, { model: "other" });
  expect(await other.batch([["initialize", "pond.yaml"], ["update"], ["get_current_time"]])).toEqual([
    null,
    null,
    60,
  ]);

  await stuck.send({ method: "finalize", id: 4 });
  await stuck.send({ ...batch(initialize("pond.yaml"), { method: "get_end_time" }), id: 5 });
  expect(await stuck.receive()).toMatchObject({ id: 1, error: { code: "interrupted" } });
  expect(await stuck.receive()).toMatchObject({ id: 2, error: { code: "interrupted" } });
  expect(await stuck.receive()).toEqual({ id: 4, result: null });
  expect(await stuck.receive()).toEqual({ id: 5, result: [null, 600] });
});

test("requests sent without waiting are carried out in order, finalize too", async () => {
  const client = rawClient(await startServer());
  const requests = [
    initialize("pond.yaml"),
    ...Array(100).fill({ method: "get_value", params: { name: "head" } }),
  ];
  requests.push({ method: "update" }, { method: "get_current_time" }, { method: "finalize" });
  await client.ask(requests[0]);
  for (const [id, request] of requests.entries()) await client.send({ ...request, id });
  const replies = [];
  for (const _ of requests) replies.push(await client.receive());
  expect(replies.map(({ id, error }) => error ?? id)).toEqual([...requests.keys()]);
  expect(replies.at(-2).result).toBe(60);
});

test("the calls before a malformed one stand, and are not repeated by a retry", async () => {
  const client = rawClient(await startServer());
  const update = { method: "update" };
  await client.ask(initialize("pond.yaml"));
  for (const [id, [call, code]] of [
    [{ method: "updaet" }, "unknown_method"],
    [{ method: "get_value" }, "invalid_request"],
    [{ method: "set_value", params: { name: "depth", values: { dtype: "float32" } } }, "invalid_request"],
    [batch(update), "invalid_request"],
    [7, "invalid_request"],
  ].entries()) {
    const request = { ...batch(update, call, update), client: "c", id };
    for (const _ of [1, 2]) expect((await client.ask(request)).error).toMatchObject({ code, index: 1 });
    expect((await client.ask({ method: "get_current_time" })).result).toBe(60 * (id + 1));
  }
  const unknown = { method: "get_value", params: { name: "haed" } };
  expect((await client.ask(batch(unknown, 7))).error).toMatchObject({ code: "unknown_variable", index: 0 });
});

test("models that follow one another use one thread, and share nothing", async () => {
  const client = rawClient(await startServer());
  // A thread's id is one more than that of the thread started before it.
  const nextThreadId = () => new Worker("", { eval: true }).threadId;
  const before = nextThreadId();
  for (const model of ["a", "b", "c"]) {
    await client.ask(initialize("missing.yaml", { model }));
    const calls = [initialize("pond.yaml"), { method: "update" }, { method: "get_current_time" }];
    expect((await client.ask({ ...batch(...calls), model })).result[2]).toBe(60);
    expect((await client.ask({ method: "update", model: "other" })).error.code).toBe("not_initialized");
    await client.ask({ method: "finalize", model });
  }
  expect(nextThreadId()).toBe(before + 1);
});

test("with an idle timeout, a model that was left gives up its place, and one at work does not", async () => {
  const server = await startServer({ maxModels: 2, idleTimeout: 1 });
  const client = rawClient(server);
  await client.send({ ...initialize(SLOW_MODEL), model: "working" });
  await client.send({ ...ENDLESS, model: "working", id: "endless" });
  await client.receive();
  await client.ask(initialize("pond.yaml", { model: "left" }));
  const initializeAnother = () => client.ask(initialize("pond.yaml", { model: "new" }));
  await expect.poll(initializeAnother, { timeout: 60_000 }).toEqual({ result: null });
  expect((await client.ask({ method: "update", model: "left" })).error.code).toBe("not_initialized");
  await server.close();
  expect(await client.receive()).toMatchObject({ id: "endless", error: { code: "interrupted" } });
});

test("only initialized models count toward the limit", async () => {
  const client = rawClient(await startServer({ maxModels: 1 }));
  const code = async (request) => (await client.ask(request)).error?.code;
  expect(await code(initialize("missing.yaml", { model: "a" }))).toBe("invalid_model");
  expect(await code(initialize("pond.yaml", { model: "b" }))).toBeUndefined();
  expect(await code(initialize("pond.yaml", { model: "c" }))).toBe("too_many_models");
  expect(await code({ method: "update", model: "c" })).toBe("not_initialized");
  expect(await code({ method: "get_input_var_names", model: "c" })).toBeUndefined();
  expect(await code(initialize("missing.yaml", { model: "b" }))).toBe("invalid_model");
  expect(await code({ method: "update", model: "b" })).toBeUndefined();
  expect(await code({ method: "finalize", model: "b" })).toBeUndefined();
  expect(await code(initialize("pond.yaml", { model: "c" }))).toBeUndefined();
});

test("bad and oversized messages get an error, and the model carries on", async () => {
  const client = rawClient(await startServer({ maxMessageMb: 1 }));
  const line = { ...SLOW_MODEL.network, generate: { line: { nodes: 1000, spacing: 1 } } };
  await client.ask(initialize({ ...SLOW_MODEL, network: line }));
  expect((await client.ask(new Uint8Array(20 * 2 ** 20))).error.code).toBe("too_large");
  expect((await client.ask(new Uint8Array())).error.code).toBe("invalid_request");
  await client.socket.send(["", encode({ method: "hello" }), "more"]);
  expect((await client.receive()).error.message).toMatch(/has 2 frames/);
  const heads = Array(200).fill({ method: "get_value", params: { name: "head" } });
  expect((await client.ask(batch(...heads))).error).toMatchObject({ code: "too_large", index: 131 });
  expect(await client.ask(batch())).toEqual({ result: [] });

  // Without the empty frame, and with an id that a float would spoil.
  await client.socket.send(encode({ method: "get_end_time", id: 2n ** 40n }));
  expect((await client.socket.receive()).map((frame) => frame.toString("hex"))).toEqual([
    "82a6726573756c7401a26964d30000010000000000",
  ]);
});

test("a model's queue is bounded, and finalize still gets through", async () => {
  const client = rawClient(await startServer());
  await client.ask(initialize(SLOW_MODEL));
  await client.send(ENDLESS);
  for (let id = 1; id <= 1001; id++) await client.send({ method: "update", id });
  expect(await client.receive()).toMatchObject({ id: 1001, error: { code: "busy" } });
  await client.send({ method: "finalize" });
  for (let id = 0; id <= 1000; id++) expect((await client.receive()).error.code).toBe("interrupted");
  expect(await client.receive()).toEqual({ result: null });
});

test("a request sent again on a new connection while it runs is carried out once", async () => {
  const server = await startServer();
  const [first, second] = [rawClient(server), rawClient(server)];
  const request = { ...batch(initialize("pond.yaml"), { method: "update" }), client: "c", id: 1 };
  const update = { method: "update", client: "d", id: 1 };
  await second.ask({ method: "hello" });
  // The thread takes a while to start, so the update still waits when it is sent again.
  await first.send(request);
  await first.send(update);
  expect((await first.ask({ method: "hello", client: "d", id: 2 })).id).toBe(2);
  expect(await second.ask(update)).toEqual({ id: 1, result: null });
  // The same id with other bytes is another request.
  expect((await second.ask({ ...update, method: "get_current_time" })).result).toBe(120);
});

test("the clients heard from least lately are forgotten, but not one whose request still runs", () => {
  const retries = new Retries(100_000);
  const isCarriedOut = (client, bytes = 1, isSlow = false) => {
    let carriedOut = false;
    retries.answer(
      client,
      1,
      Buffer.alloc(bytes),
      () => {},
      (done) => {
        carriedOut = true;
        if (!isSlow) done(new Uint8Array(1));
      },
    );
    return carriedOut;
  };
  isCarriedOut("slow", 1, true);
  for (let k = 0; k < 1024; k++) isCarriedOut(`c${k}`);
  expect(["slow", "c1", "c0", "c1", "c2"].map((name) => isCarriedOut(name))).toEqual([
    false,
    false,
    true,
    false,
    true,
  ]);
  isCarriedOut("large", 100_000);
  expect([isCarriedOut("large", 100_000), isCarriedOut("slow"), isCarriedOut("c1")]).toEqual([
    false,
    false,
    true,
  ]);
});
