// Runs the npm build of MiniZinc, whose folder is the one argument, as if it were `minizinc --json-stream`.
// A call arrives on standard input as a line of JSON: {args, inputs, outputs, flatzinc}. The build has a file system
// of its own, so `inputs` and `outputs` map its paths to ours. If MiniZinc comes to start an outside solver, its
// FlatZinc is saved as `flatzinc`, and a message of type "start-solver" asks the caller to run one. That solver's
// output is then expected on standard input, up to a zero byte.
// A call ends with a zero byte, its exit code and a newline on both output streams if another may follow, and
// otherwise by exiting.
"use strict";
const fs = require("fs");
const path = require("path");

const build = process.argv[2];
const SETTING_UP = 'e.FS.mkdir("/minizinc")'; // the one place where the pinned source shows its file system
const source = fs
  .readFileSync(path.join(build, "minizinc-worker.js"), "utf8")
  .replace(SETTING_UP, `adoptFileSystem(e.FS),${SETTING_UP}`);
const POLLIN = 1;
const [SOLVER_OUTPUT, SOLVER_ERRORS] = [3, 5]; // among the six pipe ends that MiniZinc opens, counted from 1
const MOST_BYTES_KEPT = 400e6;

function write(descriptor, text) {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) {
    try {
      done += fs.writeSync(descriptor, bytes, done);
    } catch (error) {
      if (error.code === "EPIPE") process.exit(1);
      if (error.code !== "EAGAIN") throw error;
    }
  }
}

let unread = Buffer.alloc(0);
function awaitInput() {
  while (unread.length === 0) {
    const block = Buffer.alloc(65536);
    try {
      unread = block.subarray(0, fs.readSync(0, block));
      if (unread.length === 0) process.exit(0); // the caller is gone
    } catch (error) {
      if (error.code === "EOF") process.exit(0); // the same, on Windows
      if (error.code !== "EAGAIN") throw error;
    }
  }
}

function readLine() {
  const pieces = [];
  for (;;) {
    awaitInput();
    const end = unread.indexOf("\n");
    pieces.push(end < 0 ? unread : unread.subarray(0, end));
    unread = unread.subarray(end < 0 ? unread.length : end + 1);
    if (end >= 0) return Buffer.concat(pieces);
  }
}

// To start a solver, MiniZinc opens three pipes and forks. Here the fork fails, which it takes for being the parent,
// so it goes on to read the second pipe. Serving that pipe keeps all of MiniZinc's own handling of solutions.
// Formatting them from an .ozn file would not: that loses enum names, the goal, and builtins that the file calls.
class OutsideSolver {
  started = false;
  ended = false;

  constructor(flatzinc) {
    this.flatzinc = flatzinc;
  }

  attach(files) {
    const createStream = files.createStream;
    let pipeEnds = 0;
    files.createStream = (...settings) => {
      const stream = createStream.apply(files, settings);
      const end = stream.node?.pipe ? ++pipeEnds : 0;
      if (end === SOLVER_ERRORS) stream.stream_ops = { poll: () => 0, read: () => 0 }; // the caller reads those
      if (end === SOLVER_OUTPUT) {
        stream.stream_ops = { poll: () => POLLIN, read: (_stream, ...target) => this.read(...target) };
        this.start(files);
      }
      return stream;
    };
  }

  start(files) {
    if (!this.flatzinc) throw new Error("the WebAssembly build cannot start this solver");
    const inner = `/tmp/${files.readdir("/tmp").find((name) => name.includes(".fzn"))}`;
    fs.writeFileSync(this.flatzinc, files.readFile(inner));
    files.truncate(inner, 0);
    this.started = true;
    write(1, '{"type": "start-solver"}\n');
  }

  read(memory, offset, room) {
    if (this.ended) return 0;
    awaitInput();
    const piece = unread.subarray(0, room);
    const end = piece.indexOf(0);
    const length = end < 0 ? piece.length : end;
    this.ended = length === 0;
    memory.set(piece.subarray(0, length), offset);
    unread = unread.subarray(length || 1);
    return length;
  }
}

function relay(message, inputs) {
  if (message.type === "stdout" || message.type === "stderr") {
    write(message.type === "stdout" ? 1 : 2, message.value);
    return;
  }
  for (const { location } of [message, ...(Array.isArray(message.stack) ? message.stack : [])]) {
    if (Object.hasOwn(inputs, location?.filename)) location.filename = inputs[location.filename];
  }
  write(1, JSON.stringify(message) + "\n");
}

// JavaScript's numbers would round a 64-bit value, so messages that may hold one are passed on unparsed.
const exactJson = {
  stringify: JSON.stringify,
  parse(line) {
    if (/^\{"type": "(solution|statistics|checker|trace)"/.test(line)) throw new SyntaxError("left as text");
    return JSON.parse(line);
  },
};

// Each call gets a new instance, as MiniZinc keeps state in globals. The instances share the compiled code.
let compiled;
const compiledOnce = Object.create(WebAssembly, {
  instantiate: {
    async value(bytes, imports) {
      compiled ??= await WebAssembly.compile(bytes);
      return { module: compiled, instance: await WebAssembly.instantiate(compiled, imports) };
    },
  },
});

function readBuildFile(name, ...options) {
  return compiled && name.endsWith("minizinc.wasm") ? Buffer.alloc(0) : fs.readFileSync(name, ...options);
}

function call({ args, inputs, outputs }, solver) {
  const outputFiles = Object.keys(outputs);
  const files = Object.fromEntries([
    ...Object.entries(inputs).map(([inner, outer]) => [inner, fs.readFileSync(outer)]),
    ...outputFiles.map((inner) => [path.posix.join(path.posix.dirname(inner), ".keep"), ""]),
  ]);
  const ownFs = { ...fs, readSync: () => 0, readFileSync: readBuildFile };
  return new Promise((resolve) => {
    let deliver;
    const requests = [{ data: { jsonStream: true, args, files, outputFiles } }]; // it says "ready" again when done
    const environment = {
      require: (name) => (name.endsWith("fs") ? ownFs : require(name)),
      process: Object.create(process, { stdin: { value: { fd: 0 } } }), // the real one would make the pipe non-blocking
      __dirname: build,
      addEventListener: (_kind, listener) => (deliver = listener),
      postMessage(message) {
        if (message.type === "ready") requests.splice(0).forEach(deliver);
        else if (message.type === "exit") resolve(message);
        else if (!(solver.ended && message.status === "ERROR")) relay(message, inputs);
      },
      adoptFileSystem: (inner) => solver.attach(inner),
      JSON: exactJson,
      WebAssembly: compiledOnce,
      // File names go through URL, which would turn a space into %20.
      URL: class {
        constructor(href) {
          this.href = href;
        }
      },
    };
    new Function(...Object.keys(environment), source)(...Object.values(environment));
    deliver({ data: { wasmURL: path.join(build, "minizinc.wasm"), dataURL: path.join(build, "minizinc.data") } });
  });
}

async function serve() {
  for (;;) {
    process.exitCode = 1; // for a build that fails to load, and so never answers
    const request = JSON.parse(readLine());
    const solver = new OutsideSolver(request.flatzinc);
    const result = await call(request, solver);
    write(1, result.stdout ?? "");
    write(2, (result.stderr ?? "") + (result.message ?? ""));
    for (const [inner, text] of Object.entries(result.outputFiles ?? {})) {
      if (text !== null) fs.writeFileSync(request.outputs[inner], text);
    }
    // MiniZinc gets no exit code from the solver, and concludes that it failed. The caller knows better.
    const code = result.code === 0 || (solver.ended && result.code === 1) ? 0 : 1;
    const mayHaveInputLeft = solver.started && !solver.ended;
    if (mayHaveInputLeft || process.memoryUsage.rss() > MOST_BYTES_KEPT) process.exit(code);
    for (const descriptor of [1, 2]) write(descriptor, `\0${code}\n`);
    await new Promise(setImmediate); // lets the instance be collected
  }
}

serve().catch((error) => {
  write(2, `${error.message}\n`);
  process.exit(1);
});
