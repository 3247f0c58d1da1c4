// What the server adds to a coupled step, against a bare ZeroMQ echo of the same bytes, and its memory.
//   npm run build && node test/benchmark/server.mjs
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { Reply, Request } from "zeromq";
import { connect, Estavelle } from "../../dist/index.js";

const NODES = 10_000;
const STEPS = 1000;
const WARM_UP = 200;
const REQUESTS = 100_000;
const FREE_PORT = "tcp://127.0.0.1:*";

/** A flooded pipe at rest. Its update is as cheap as any, so that it adds little noise to the difference. */
const MODEL = {
  network: {
    generate: { lattice: { shape: [NODES, 1, 1], spacing: 10 } },
    defaults: { diameter: 1, roughness: 0.03 },
  },
  initial: { head: 5 },
  boundaries: [{ name: "spring", type: "head", nodes: [0], value: 5 }],
  time: { end: 1e6, step: 1 },
};

/** Answers with as many bytes as the request's first four ask for. */
async function echo() {
  const socket = new Reply();
  await socket.bind(FREE_PORT);
  console.log(`listening on ${socket.lastEndpoint}`);
  const bytes = Buffer.alloc(16 * NODES);
  process.stdin.on("end", () => process.exit()).resume();
  for await (const [request] of socket) await socket.send(bytes.subarray(0, request.readUInt32LE()));
}

async function launch(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const child = spawn(process.execPath, [path, ...args], { stdio: ["pipe", "pipe", "inherit"] });
  const endpoint = String(await once(child.stdout, "data"))
    .trim()
    .split(" ")[2];
  return { child, endpoint };
}

/** The median time of each action, in ms. They take turns, so that all meet the same load. */
async function medians(actions) {
  const times = Object.values(actions).map(() => []);
  for (let step = -WARM_UP; step < STEPS; step++) {
    for (const [k, action] of Object.values(actions).entries()) {
      const began = performance.now();
      await action();
      if (step >= 0) times[k].push(performance.now() - began);
    }
  }
  const middle = times.map((each) => each.sort((a, b) => a - b)[STEPS / 2]);
  return Object.fromEntries(Object.keys(actions).map((name, k) => [name, middle[k]]));
}

async function measureOverhead(remote, mirror) {
  const local = new Estavelle();
  local.initialize(MODEL);
  const [recharge, heads] = [new Float64Array(NODES), new Float64Array(NODES)];
  const envelope = 100;
  const bounce = (sent, returned) => {
    const request = Buffer.alloc(sent + envelope);
    request.writeUInt32LE(returned + envelope);
    return () => mirror.send(request).then(() => mirror.receive());
  };
  const [both, up, neither, down] = [
    [1, 1],
    [1, 0],
    [0, 0],
    [0, 1],
  ].map(([sent, returned]) => bounce(sent * recharge.byteLength, returned * heads.byteLength));
  const ms = await medians({
    local: () => {
      local.set_value("recharge", recharge);
      local.update();
      local.get_value("head", heads);
    },
    oneEcho: both,
    batch: () => remote.batch([["set_value", "recharge", recharge], ["update"], ["get_value", "head"]]),
    threeEchoes: () => up().then(neither).then(down),
    calls: async () => {
      await remote.set_value("recharge", recharge);
      await remote.update();
      await remote.get_value("head");
    },
  });
  console.log(`Set recharge, update and get heads on ${NODES} nodes: ${ms.local.toFixed(2)} ms in process.`);
  for (const [name, served, bare] of [
    ["One batch", ms.batch, ms.oneEcho],
    ["Three calls", ms.calls, ms.threeEchoes],
  ]) {
    const added = served - ms.local;
    const ratio = (added / bare).toFixed(2);
    console.log(
      `${name}: adds ${added.toFixed(2)} ms, ${ratio} × the echo's ${bare.toFixed(2)} ms (target 3).`,
    );
  }
}

async function measureMemory(remote, pid) {
  const recharge = new Float64Array(NODES);
  const megabytes = [];
  for (let request = 1; request <= REQUESTS; request++) {
    if (request % 100 === 0) await remote.update();
    else await (request % 2 ? remote.set_value("recharge", recharge) : remote.get_value("head"));
    if (request % (REQUESTS / 10) > 0) continue;
    megabytes.push(Math.round(execFileSync("ps", ["-o", "rss=", "-p", pid], { encoding: "utf8" }) / 1024));
  }
  console.log(`The server's memory after each tenth of ${REQUESTS} requests, MB: ${megabytes.join(" ")}`);
}

if (process.argv[2] === "echo") {
  await echo();
} else {
  const server = await launch("../../dist/cli.js", "serve", "--bind", FREE_PORT, "--exit-with-stdin");
  const echoer = await launch("server.mjs", "echo");
  const [remote, mirror] = [await connect(server.endpoint), new Request({ linger: 0 })];
  mirror.connect(echoer.endpoint);
  await remote.initialize(MODEL);
  await measureOverhead(remote, mirror);
  await measureMemory(remote, server.child.pid);
  for (const socket of [remote, mirror]) socket.close();
  for (const { child } of [server, echoer]) child.stdin.end();
}
