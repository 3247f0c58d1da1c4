import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkOptions } from "../../../bmi/server/options.js";
import { connect, serve } from "../../../dist/index.js";
import { estavelle, folderWith, readJson } from "../../support/files.js";
import { refusal } from "../../support/models.js";
import { EXAMPLES, SLOW_MODEL, startClient, startServer } from "../../support/server.js";

const POND = readFileSync(join(EXAMPLES, "pond.yaml"), "utf8");

// These only check options, and open no socket.
test.each(["0.0.0.0", "*", "192.0.2.1", "[::]", "eth0", "127.0.0.1.example", "localhost.example"])(
  "the address %s needs keys or --insecure",
  (host) => {
    const bind = `tcp://${host}:*`;
    expect(refusal("invalid_value", () => checkOptions({ bind })).message).toMatch(/--key.*--insecure/);
    expect(checkOptions({ bind, insecure: true }).endpoint.address).toBe(bind);
    refusal("invalid_value", () => checkOptions({ bind, insecure: true, anyFile: true }));
  },
);

test("by default a server is local, and confined to the working folder", () => {
  expect(checkOptions({})).toMatchObject({
    root: process.cwd(),
    endpoint: { address: "tcp://127.0.0.1:5555" },
  });
  for (const bind of ["tcp://localhost:*", "tcp://127.0.0.2:80", "tcp://[::1]:*", "ipc://socket"]) {
    expect(checkOptions({ bind }).endpoint.isLocal).toBe(true);
  }
});

test.each([
  [{ bind: "5555" }, /must be tcp:\/\/ADDRESS:PORT/],
  [{ bind: "tcp://127.0.0.1:70000" }, /must be tcp/],
  [{ bind: "tcp://127.0.0.1:1;0.0.0.0:2" }, /must be tcp/],
  [{ root: "no/such/folder" }, /is not a folder/],
  [{ root: ".", anyFile: true }, /contradict/],
  [{ maxModels: Number.NaN }, /--max-models is NaN/],
  [{ idleTimeout: 0 }, /--idle-timeout is 0/],
  [{ maxMessageMb: 0 }, /from 1 to 2000/],
  [{ allow: ["a.key"] }, /needs --key/],
  [{ key: "package.json" }, /holds no secret-key/],
])("the options %j are refused", (options, message) => {
  expect(refusal("invalid_value", () => checkOptions(options)).message).toMatch(message);
});

test("with CURVE, only the allowed clients are admitted", async () => {
  const folder = folderWith();
  const at = (name) => join(folder, name);
  for (const name of ["server", "friends/ana", "stranger"])
    expect(estavelle(folder, "keys", name).status).toBe(0);
  expect(statSync(at("server.key_secret")).mode & 0o777).toBe(0o600);
  expect(estavelle(folder, "keys", "server")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/already/),
  });

  const keys = { key: at("server.key_secret"), allow: [at("friends")] };
  expect(checkOptions({ ...keys, bind: "tcp://192.0.2.1:*" }).curve.allowed.size).toBe(1);
  expect(refusal("invalid_value", () => checkOptions({ ...keys, root: folder })).message).toMatch(
    /inside the root/,
  );
  expect(refusal("invalid_value", () => checkOptions({ ...keys, allow: [] })).message).toMatch(/No client/);

  const server = await startServer(keys);
  const ana = { key: at("friends/ana.key_secret"), serverKey: at("server.key") };
  const stranger = { ...ana, key: at("stranger.key_secret") };
  await expect(connect(server.endpoint, stranger)).rejects.toThrow(/does not admit this key/);
  for (const options of [{}, { ...ana, serverKey: at("stranger.key") }]) {
    await expect(connect(server.endpoint, { ...options, timeout: 0.3 })).rejects.toThrow(/the right keys/);
  }
  expect(await (await startClient(server, ana)).get_component_name()).toBe("estavelle");
});

test("ipc works, and takes the place of neither a file nor another server", async () => {
  const folder = folderWith({ "survey.csv": "precious" });
  await expect(serve({ bind: `ipc://${folder}/survey.csv` })).rejects.toThrow(/a file is in the way/);
  expect(readFileSync(join(folder, "survey.csv"), "utf8")).toBe("precious");
  const server = await startServer({ bind: `ipc://${folder}/socket` });
  await expect(serve({ bind: server.endpoint })).rejects.toThrow(/another server listens/);
  expect(await (await startClient(server)).get_time_units()).toBe("s");
});

test("no path leads out of the root, and a refusal tells nothing of what lies there", async () => {
  const folder = folderWith({ "root/sub/pond.yaml": POND, "hidden/there": POND, "root-2/there": POND });
  const root = join(folder, "root");
  symlinkSync(join(folder, "hidden"), join(root, "folder-link"));
  for (const name of ["there", "absent"])
    symlinkSync(join(folder, "hidden", name), join(root, `link-${name}`));
  symlinkSync("sub/pond.yaml", join(root, "inner-link"));
  const client = await startClient(await startServer({ root }));
  for (const path of ["sub/../sub/pond.yaml", "inner-link", join(root, "sub/pond.yaml")])
    await client.initialize(path);

  const inflow = (value) => [{ name: "sink", type: "inflow", nodes: [0], value }];
  const uses = [
    (path) => path,
    (path) => ({ ...SLOW_MODEL, network: { nodes: path, conduits: path } }),
    (path) => ({ ...SLOW_MODEL, network: { file: path } }),
    (path) => ({ ...SLOW_MODEL, boundaries: inflow({ file: path }) }),
    (path) => ({ ...SLOW_MODEL, initial: { state: path } }),
  ];
  const ways = [
    "../hidden/",
    "sub/../../hidden/",
    "../root-2/",
    "folder-link/",
    "link-",
    `${folder}/hidden/`,
  ];
  for (const use of uses) {
    for (const way of ways) {
      const refuse = (name) =>
        client.initialize(use(way + name)).catch(({ message }) => message.replaceAll(way + name, "PATH"));
      const message = await refuse("there");
      expect(message).toMatch(/outside the root/);
      expect(message).not.toMatch(/hidden|estavelle-/);
      expect(await refuse("absent")).toBe(message);
    }
    await expect(client.initialize(use("sub/absent.csv"))).rejects.toSatisfy(
      ({ message }) => !message.includes(folder),
    );
  }
  expect(await client.get_node_ids()).toEqual(["west", "middle", "east"]);
});

test("a model file in the root cannot name a file outside it", async () => {
  const model = { ...SLOW_MODEL, network: { ...SLOW_MODEL.network, generate: undefined } };
  Object.assign(model.network, { nodes: "../../nodes.csv", conduits: [{ from: "a", to: "b" }] });
  const folder = folderWith({ "root/sub/model.json": model, "nodes.csv": "id,x,y,z\na,0,0,0\nb,1,0,0\n" });
  const confined = await startClient(await startServer({ root: join(folder, "root") }));
  await expect(confined.initialize("sub/model.json")).rejects.toThrow(/outside the root/);
  const free = await startClient(await startServer({ root: undefined, anyFile: true }));
  await free.initialize(join(folder, "root/sub/model.json"));
  expect(await free.get_node_ids()).toEqual(["a", "b"]);
});

test("results are written only under the root, and are ended when the server stops", async () => {
  const folder = folderWith({ "root/pond.yaml": POND, "hidden/precious": "precious" });
  const [root, hidden] = [join(folder, "root"), join(folder, "hidden")];
  symlinkSync(hidden, join(root, "link"));
  symlinkSync(join(hidden, "new"), join(root, "dangling"));
  mkdirSync(join(root, "trapped"));
  for (const name of ["summary.json", "boundaries.csv"])
    symlinkSync(join(hidden, "precious"), join(root, "trapped", name));
  symlinkSync(hidden, join(root, "trapped/results.zarr"));
  const server = await startServer({ root });
  const client = await startClient(server);
  await client.initialize("pond.yaml");
  for (const path of ["../hidden", "../new", "link", "link/new", "dangling", hidden]) {
    await expect(client.start_recording(path, true)).rejects.toThrow(/outside the root/);
  }
  // Links within the folder may be replaced or refused, but not followed.
  await client.batch([["start_recording", "trapped", true], ["stop_recording"]]).catch(() => {});

  await client.batch([["start_recording", "out"], ["update"], ["record"]]);
  await server.close();
  expect(readJson(root, "out/summary.json")).toMatchObject({ status: "interrupted", time: 60 });
  expect([readdirSync(folder), readdirSync(hidden)]).toEqual([["hidden", "root"], ["precious"]]);
  expect(readFileSync(join(hidden, "precious"), "utf8")).toBe("precious");
});
