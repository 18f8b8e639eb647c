// Runs the npm build of MiniZinc under Node as if it were `minizinc --json-stream`.
// The one argument is a JSON file: {build, args, inputs, outputs}. The build has a file system of its own,
// so `inputs` and `outputs` map its paths to ours.
"use strict";
const fs = require("fs");
const path = require("path");

const job = JSON.parse(fs.readFileSync(process.argv[2], "utf8"));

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

// The build reads standard input until its buffer is full or a read gives nothing. Giving nothing after each
// piece lets a solution through when it arrives. Pieces end on a character, as each is decoded alone.
let unread = Buffer.alloc(0);
let pause = false;
function readInput(_descriptor, target) {
  pause = !pause;
  if (!pause) return 0;
  while (unread.length === 0) {
    const block = Buffer.alloc(65536);
    try {
      unread = block.subarray(0, fs.readSync(0, block));
      if (unread.length === 0) return 0;
    } catch (error) {
      if (error.code !== "EAGAIN") throw error;
    }
  }
  let length = Math.min(unread.length, target.length - 1);
  while (length > 1 && length < unread.length && (unread[length] & 0xc0) === 0x80) length--;
  unread.copy(target, 0, 0, length);
  unread = unread.subarray(length);
  return length;
}

function finish(message) {
  write(1, message.stdout ?? "");
  write(2, (message.stderr ?? "") + (message.message ?? ""));
  for (const [inner, text] of Object.entries(message.outputFiles ?? {})) {
    if (text !== null) fs.writeFileSync(job.outputs[inner], text);
  }
  process.exit(message.code === 0 ? 0 : 1);
}

let deliver;
function receive(message) {
  if (message.type === "ready") {
    const files = Object.entries(job.inputs).map(([inner, outer]) => [inner, fs.readFileSync(outer)]);
    const outputFiles = Object.keys(job.outputs);
    files.push(...outputFiles.map((inner) => [path.posix.join(path.posix.dirname(inner), ".keep"), ""]));
    deliver({ data: { jsonStream: true, args: job.args, files: Object.fromEntries(files), outputFiles } });
  } else if (message.type === "exit") {
    finish(message);
  } else if (message.type === "stdout" || message.type === "stderr") {
    write(message.type === "stdout" ? 1 : 2, message.value);
  } else {
    for (const { location } of [message, ...(Array.isArray(message.stack) ? message.stack : [])]) {
      if (location?.filename in job.inputs) location.filename = job.inputs[location.filename];
    }
    write(1, JSON.stringify(message) + "\n");
  }
}

// JavaScript's numbers would round a 64-bit value, so solutions and statistics are passed on unparsed.
const exactJson = {
  stringify: JSON.stringify,
  parse(line) {
    if (/^\{"type": "(solution|statistics)"/.test(line)) throw new SyntaxError("left as text");
    return JSON.parse(line);
  },
};

const environment = {
  require: (name) => (name.endsWith("fs") ? { ...fs, readSync: readInput } : require(name)),
  process: Object.create(process, { stdin: { value: { fd: 0 } } }), // the real one would make the pipe non-blocking
  __dirname: job.build,
  addEventListener: (_kind, listener) => (deliver = listener),
  postMessage: receive,
  JSON: exactJson,
  // File names go through URL, which would turn a space into %20.
  URL: class {
    constructor(href) {
      this.href = href;
    }
  },
};
const source = fs.readFileSync(path.join(job.build, "minizinc-worker.js"), "utf8");
new Function(...Object.keys(environment), source)(...Object.values(environment));
deliver({ data: { wasmURL: path.join(job.build, "minizinc.wasm"), dataURL: path.join(job.build, "minizinc.data") } });
