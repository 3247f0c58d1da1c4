import { expect, test } from "vitest";
import { Dealer } from "zeromq";
import { encode } from "../../bmi/protocol/codec.js";
import { estavelle } from "../support/files.js";
import { ENDLESS, EXAMPLES, rawClient, SLOW_MODEL, spawnServer, startServer } from "../support/server.js";

test.each([
  ["SIGINT", [], (child) => child.kill("SIGINT")],
  ["SIGTERM", [], (child) => child.kill("SIGTERM")],
  ["the end of its input", ["--exit-with-stdin"], (child) => child.stdin.end()],
])("%s ends the server during an update, with replies undelivered", async (_, options, stop) => {
  const server = await spawnServer(EXAMPLES, ...options);
  expect(server.firstLine).toMatch(/^listening on tcp:\/\/127\.0\.0\.1:\d+\n$/);
  const client = rawClient(server);
  await client.ask({ method: "initialize", params: { config_file: SLOW_MODEL } });

  // This one reads a single reply, and leaves 6 MB, more than the buffers hold.
  const deaf = new Dealer({ linger: 0, receiveHighWaterMark: 1, receiveBufferSize: 4096 });
  deaf.connect(server.endpoint);
  const indices = new Int32Array(2 ** 18);
  const request = encode({ method: "get_value_at_indices", params: { name: "head", indices } });
  for (let k = 0; k < 4; k++) await deaf.send(request);
  await deaf.receive();

  await client.send(ENDLESS);
  await client.ask({ method: "hello" });
  stop(server.child);
  expect((await client.receive()).error.code).toBe("interrupted");
  expect(await server.exited).toEqual([0, null]);
  deaf.close();
});

test("a port in use is a usage error", async () => {
  const { endpoint } = await startServer();
  const { status, stdout, stderr } = estavelle(EXAMPLES, "serve", "--bind", endpoint);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toBe(`Cannot listen on ${endpoint}: Address already in use. Choose another endpoint.\n`);
});
