import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect as connectTcp, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { EstavelleError } from "../../dist/index.js";
import { node, ROOT } from "../support/files.js";
import { start, stormModel } from "../support/models.js";
import { EXAMPLES, SLOW_MODEL, spawnServer, startClient, startServer } from "../support/server.js";

test("a served model gives what one in process gives, bit for bit", async () => {
  const [local, remote] = [start(stormModel()), await startClient(await startServer())];
  await remote.initialize(stormModel());
  const recharge = local.get_value("recharge");
  for (let step = 0; step < 4; step++) {
    recharge[3] = 0.01 * Math.sin(step) ** 2;
    local.set_value("recharge", recharge);
    local.update();
    const [, , heads] = await remote.batch([
      ["set_value", "recharge", recharge],
      ["update"],
      ["get_value", "head"],
    ]);
    expect(heads).toEqual(local.get_value("head"));
  }
  const state = await remote.save_state();
  await remote.update();
  await remote.load_state(state);
  expect(await remote.save_state()).toEqual(new Uint8Array(local.save_state()));
  for (const [method, ...args] of [
    ["get_water_balance"],
    ["get_boundaries"],
    ["get_boundary_flows"],
    ["get_variables"],
    ["get_diagnostics"],
    ["get_diagnostics", 50],
    ["get_grid_edge_nodes", 0],
    ["get_value_ptr", "outflow"],
  ]) {
    expect(JSON.stringify(await remote[method](...args))).toBe(JSON.stringify(local[method](...args)));
  }
  expect(await remote.get_value_at_indices("head", BigInt64Array.of(3n))).toEqual(
    local.get_value("head").slice(3, 4),
  );

  const error = await remote.batch([["update"], ["get_value", "haed"]]).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(EstavelleError);
  expect(error).toMatchObject({ code: "unknown_variable", index: 1 });
  await expect(remote.get_value("head", recharge)).rejects.toThrow(/no destination/);

  const time = { start: new Date("2020-01-01"), end: new Date("2020-01-02"), step: 60 };
  await remote.initialize({ ...SLOW_MODEL, time, initial: undefined });
  expect(await remote.get_end_time()).toBe(86_400);
  remote.close();
  await expect(remote.hello()).rejects.toThrow(/is closed/);
});

test("a long update is awaited, but a frozen or dead server is not", async () => {
  const server = await spawnServer(EXAMPLES);
  const client = await startClient(server, { timeout: 0.5 });
  await client.initialize(SLOW_MODEL);
  const update = client.update_until(1e9).catch((error) => error);
  expect(await Promise.race([update, sleep(1200, "waiting")])).toBe("waiting");
  server.child.kill("SIGSTOP");
  expect(await update).toMatchObject({ code: "unreachable" });
  server.child.kill("SIGCONT");
  expect((await client.hello()).protocol).toBe(1);
  const queued = client.get_current_time();
  server.child.kill("SIGKILL");
  await expect(queued).rejects.toThrow(/No answer from tcp/);
});

test("an update whose reply is lost with the connection is carried out once", async () => {
  const port = Number((await startServer()).endpoint.split(":")[2]);
  let repliesToLose = 0;
  const proxy = createServer((near) => {
    const far = connectTcp(port, "127.0.0.1");
    near.on("error", () => {}).pipe(far);
    far.on("data", (bytes) =>
      bytes.includes("result") && repliesToLose-- > 0 ? near.destroy() : near.write(bytes),
    );
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void proxy.close());
  await once(proxy, "listening");
  const client = await startClient({ endpoint: `tcp://127.0.0.1:${proxy.address().port}` });
  await client.initialize("pond.yaml");
  repliesToLose = 2;
  await client.update();
  expect(repliesToLose).toBe(-1);
  expect(await client.get_current_time()).toBe(60);
});

test("a bad endpoint is refused", async () => {
  await expect(startClient({ endpoint: "5555" })).rejects.toThrow(
    /Cannot connect to 5555.*tcp:\/\/HOST:PORT/,
  );
});

test("the package loads no native addon until a server or client is made", () => {
  const script = `
    const addons = () => process.report.getReport().sharedObjects.filter((file) => file.endsWith(".node")).length;
    const { serve } = await import("estavelle");
    const before = addons();
    await (await serve({ bind: "tcp://127.0.0.1:*" })).close();
    console.log(before, addons());`;
  expect(node(ROOT, "--input-type=module", "--eval", script)).toMatchObject({ status: 0, stdout: "0 1\n" });
});

test("the client's example runs, and its page shows it", () => {
  const { status, stdout } = node(ROOT, "examples/client.mjs");
  expect(status).toBe(0);
  expect(stdout).toMatch(/hour 4: the spring gives 0\.2\d+ m³\/s/);
  const shown = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/reference/server.md"), "utf8"))[1];
  expect(readFileSync(join(ROOT, "examples/client.mjs"), "utf8")).toContain(shown);
});
